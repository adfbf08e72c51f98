// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The sources that sample a signal themselves. */

#include "video.h"

static const char *const inputs[] = { "Composite" };

static int set_control(struct v4l2_ctrl *control)
{
	struct lartvio_video *video = container_of(control->handler, struct lartvio_video, controls);
	struct lartvio *core = lartvio_lock(video->ld);
	struct lartvio_controls controls = core->controls;

	if (control->id == V4L2_CID_BRIGHTNESS)
		controls.brightness = control->val;
	else if (control->id == V4L2_CID_CONTRAST)
		controls.contrast = control->val;
	else if (control->id == V4L2_CID_SATURATION)
		controls.saturation = control->val;
	else
		controls.hue = control->val;
	return lartvio_finish(video->ld, lartvio_set_controls(core, &controls));
}

static const struct v4l2_ctrl_ops control_ops = {
	.s_ctrl = set_control,
};

/* One standard fixes whether black has set-up. With several, as in V4L2_STD_NTSC, the core finds out. */
static int set_standard(struct lartvio_video *video, v4l2_std_id standard)
{
	u32 colour = LARTVIO_COLOUR_USUAL;

	if (video->ld->core.features.source == LARTVIO_SOURCE_KIND_VIDEC)
		return 0;
	if (standard == V4L2_STD_NTSC_M_JP)
		colour = LARTVIO_COLOUR_NTSC_JAPAN;
	else if (standard == V4L2_STD_PAL_60)
		colour = LARTVIO_COLOUR_PAL60;
	else if (standard == V4L2_STD_PAL_M)
		colour = LARTVIO_COLOUR_PAL_M;
	else if (standard == V4L2_STD_NTSC_443)
		colour = LARTVIO_COLOUR_NTSC443;
	else if (!(standard & ~(V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_KR)))
		colour = LARTVIO_COLOUR_NTSC_M;
	return lartvio_call(video->ld, lartvio_set_colour_standard, colour);
}

static int init(struct lartvio_video *video)
{
	if (video->ld->core.features.source == LARTVIO_SOURCE_KIND_COMPOSITE_COLOUR)
		lartvio_add_picture_controls(video, &control_ops);
	return 0;
}

/* It has no chip to ask, and needs a few fields to find sync. */
const struct lartvio_source lartvio_analogue = {
	.inputs = inputs,
	.input_count = ARRAY_SIZE(inputs),
	.standards = V4L2_STD_ALL,
	.settling_ms = 150,
	.poll_us = 500,
	.init = init,
	.set_standard = set_standard,
};
