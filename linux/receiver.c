// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The RGB source: DV timings, and the EDID that the computer reads. */

#include <linux/v4l2-dv-timings.h>
#include <media/v4l2-dv-timings.h>

#include "video.h"

/* Three frames at 24 Hz, and one more. */
#define MEASURING_US 170000

static const char *const inputs[] = { "DVI" };

static const struct v4l2_dv_timings_cap limits = {
	.type = V4L2_DV_BT_656_1120,
	.reserved = { 0 },
	V4L2_INIT_BT_TIMINGS(2, LARTVIO_MAX_RASTER, 2, LARTVIO_MAX_RASTER, LARTVIO_MIN_PIXEL_HZ, LARTVIO_MAX_PIXEL_HZ,
			     V4L2_DV_BT_STD_CEA861 | V4L2_DV_BT_STD_DMT | V4L2_DV_BT_STD_CVT |
			     V4L2_DV_BT_STD_GTF,
			     V4L2_DV_BT_CAP_PROGRESSIVE | V4L2_DV_BT_CAP_INTERLACED |
			     V4L2_DV_BT_CAP_REDUCED_BLANKING | V4L2_DV_BT_CAP_CUSTOM)
};

static struct lartvio_mode mode_of(const struct v4l2_bt_timings *bt)
{
	return (struct lartvio_mode){
		bt->pixelclock,
		{ bt->width, bt->hfrontporch, bt->hsync, bt->hbackporch,
		  bt->polarities & V4L2_DV_HSYNC_POS_POL },
		{ bt->height >> !!bt->interlaced, bt->vfrontporch, bt->vsync, bt->vbackporch,
		  bt->polarities & V4L2_DV_VSYNC_POS_POL },
		bt->interlaced,
	};
}

static u32 max_hz_of(struct lartvio_video *video)
{
	return video->ld->core.features.source_max_hz;
}

/* Unless `video` is NULL, its design must be built for that clock. */
static bool is_possible(const struct v4l2_dv_timings *timings, void *video)
{
	struct lartvio_mode mode = mode_of(&timings->bt);

	return !lartvio_mode_objection(&mode) && (!video || mode.pixel_hz <= max_hz_of(video));
}

/* A standard's own, if the clock is within 0.5% of that. */
static void describe(const struct lartvio_mode *mode, struct v4l2_dv_timings *timings)
{
	memset(timings, 0, sizeof(*timings));
	timings->type = V4L2_DV_BT_656_1120;
	timings->bt = (struct v4l2_bt_timings){
		.pixelclock = mode->pixel_hz,
		.polarities = V4L2_DV_HSYNC_POS_POL * mode->across.sync_high |
			      V4L2_DV_VSYNC_POS_POL * mode->down.sync_high,
		.width = mode->across.active,
		.hfrontporch = mode->across.front,
		.hsync = mode->across.sync,
		.hbackporch = mode->across.back,
		.height = mode->down.active << mode->interlaced,
		.vfrontporch = mode->down.front,
		.vsync = mode->down.sync,
		.vbackporch = mode->down.back,
	};
	if (mode->interlaced) {
		timings->bt.interlaced = V4L2_DV_INTERLACED;
		timings->bt.flags = V4L2_DV_FL_HALF_LINE;
		timings->bt.il_vfrontporch = mode->down.front;
		timings->bt.il_vsync = mode->down.sync;
		timings->bt.il_vbackporch = mode->down.back + 1;
	}
	v4l2_find_dv_timings_cap(timings, &limits, mode->pixel_hz / 200, is_possible, NULL);
}

int lartvio_g_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct lartvio_video *video = video_drvdata(file);

	*timings = video->timings;
	return 0;
}

int lartvio_s_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_capture_format format = video->plan.format;
	int ret;

	if (!v4l2_valid_dv_timings(timings, &limits, is_possible, video))
		return -ERANGE;
	/* No two measurements of a clock are quite alike, and programs set what they have just measured. */
	if (v4l2_match_dv_timings(timings, &video->timings, timings->bt.pixelclock >> 8, false)) {
		video->timings = *timings;
		return 0;
	}
	format.mode = mode_of(&timings->bt);
	ret = lartvio_format_reset(video, &format);
	if (!ret)
		video->timings = *timings;
	return ret;
}

int lartvio_query_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_mode mode;
	int ret = lartvio_call(video->ld, lartvio_measure_mode, MEASURING_US, &mode);

	if (ret == -ENOLINK || ret == -ETIMEDOUT)
		lartvio_signal_is_absent(video);
	if (ret)
		return ret == -ETIMEDOUT ? -ENOLCK : ret;
	describe(&mode, timings);
	return v4l2_valid_dv_timings(timings, &limits, is_possible, video) ? 0 : -ERANGE;
}

int lartvio_enum_dv_timings(struct file *file, void *fh, struct v4l2_enum_dv_timings *timings)
{
	return v4l2_enum_dv_timings_cap(timings, &limits, is_possible, video_drvdata(file));
}

int lartvio_dv_timings_cap(struct file *file, void *fh, struct v4l2_dv_timings_cap *cap)
{
	*cap = limits;
	cap->bt.max_pixelclock = max_hz_of(video_drvdata(file));
	return 0;
}

int lartvio_g_edid(struct file *file, void *fh, struct v4l2_edid *edid)
{
	struct lartvio_video *video = video_drvdata(file);

	memset(edid->reserved, 0, sizeof(edid->reserved));
	if (edid->pad)
		return -EINVAL;
	if (!edid->start_block && !edid->blocks) {
		edid->blocks = video->edid_blocks;
		return 0;
	}
	if (!video->edid_blocks)
		return -ENODATA;
	if (edid->start_block >= video->edid_blocks)
		return -EINVAL;
	edid->blocks = min(edid->blocks, video->edid_blocks - edid->start_block);
	memcpy(edid->edid, video->edid + edid->start_block * LARTVIO_EDID_BLOCK,
	       edid->blocks * LARTVIO_EDID_BLOCK);
	return 0;
}

static int serve(struct lartvio_video *video, const u8 *edid, unsigned int blocks)
{
	return lartvio_call(video->ld, lartvio_serve_edid, edid, blocks * LARTVIO_EDID_BLOCK);
}

int lartvio_s_edid(struct file *file, void *fh, struct v4l2_edid *edid)
{
	struct lartvio_video *video = video_drvdata(file);
	u8 old[sizeof(video->edid)];
	int ret;

	memset(edid->reserved, 0, sizeof(edid->reserved));
	if (edid->pad || edid->start_block)
		return -EINVAL;
	if (edid->blocks > sizeof(old) / LARTVIO_EDID_BLOCK) {
		edid->blocks = sizeof(old) / LARTVIO_EDID_BLOCK;
		return -E2BIG;
	}
	/* The C driver goes on reading from our copy. */
	memcpy(old, video->edid, sizeof(old));
	memcpy(video->edid, edid->edid, edid->blocks * LARTVIO_EDID_BLOCK);
	ret = serve(video, video->edid, edid->blocks);
	if (ret == -EINVAL)
		memcpy(video->edid, old, sizeof(old));
	else
		video->edid_blocks = edid->blocks;
	return ret;
}

/* The receiver has no pin for the computer's 5 V, so its signal stands in. */
static int get_power_present(struct v4l2_ctrl *control)
{
	struct lartvio_video *video = container_of(control->handler, struct lartvio_video, controls);

	control->val = lartvio_has_signal(lartvio_lock(video->ld));
	lartvio_unlock(video->ld);
	return 0;
}

static const struct v4l2_ctrl_ops control_ops = {
	.g_volatile_ctrl = get_power_present,
};

static int init(struct lartvio_video *video)
{
	struct v4l2_ctrl *power = v4l2_ctrl_new_std(&video->controls, &control_ops,
						    V4L2_CID_DV_RX_POWER_PRESENT, 0, 1, 0, 0);

	if (power)
		power->flags |= V4L2_CTRL_FLAG_VOLATILE;
	describe(&video->plan.format.mode, &video->timings);
	lartvio_write_edid(&video->plan.format.mode, video->edid);
	video->edid_blocks = 1;
	return serve(video, video->edid, video->edid_blocks);
}

const struct lartvio_source lartvio_receiver = {
	.inputs = inputs,
	.input_count = ARRAY_SIZE(inputs),
	.settling_ms = 100,
	.poll_us = 500,
	.init = init,
};
