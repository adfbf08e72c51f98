// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The television sources that the C driver sets itself: the analogue ones, the TVP5150 and the ADV7180. */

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

static int detect(struct lartvio_video *video, v4l2_std_id *standards)
{
	u32 found;
	enum lartvio_error error = lartvio_locked_standard(lartvio_lock(video->ld), &found);

	*standards = error ? V4L2_STD_UNKNOWN : found == LARTVIO_STANDARD_NTSC ? V4L2_STD_525_60 : V4L2_STD_625_50;
	return lartvio_finish(video->ld, error == LARTVIO_E_NO_SIGNAL ? LARTVIO_OK : error);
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
	.glance = detect,
};

static const char *const tvp5150_inputs[] = { "Composite A", "Composite B", "S-Video" };
static const char *const adv7180_inputs[] = {
	"Composite AIN1", "Composite AIN2", "Composite AIN3", "Composite AIN4", "S-Video 1", "S-Video 2",
};

static int set_input(struct lartvio_video *video, unsigned int input)
{
	bool is_s_video = video->source == &lartvio_tvp5150 && input == 2;

	return lartvio_call(video->ld, lartvio_set_input, is_s_video ? LARTVIO_S_VIDEO_1 : input);
}

static int init_decoder(struct lartvio_video *video)
{
	lartvio_add_picture_controls(video, &control_ops);
	return 0;
}

/* These find the colour standard by themselves. */
#define DECODER(names) { \
	.inputs = names, .input_count = ARRAY_SIZE(names), .standards = V4L2_STD_ALL, \
	.settling_ms = LARTVIO_DECODER_LOCK_US / 1000, .poll_us = 10000, \
	.init = init_decoder, .set_input = set_input, .detect = detect, \
}

const struct lartvio_source lartvio_tvp5150 = DECODER(tvp5150_inputs), lartvio_adv7180 = DECODER(adv7180_inputs);
