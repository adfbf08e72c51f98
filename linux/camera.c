// SPDX-License-Identifier: GPL-2.0 OR MIT
/* A camera's controls and frame rate. */

#include <linux/math64.h>

#include "video.h"

static const char *const inputs[] = { "Camera" };

static int set_controls(struct v4l2_ctrl *control)
{
	struct lartvio_video *video = container_of(control->handler, struct lartvio_video, controls);
	const struct lartvio_sensor_controls controls = {
		.brightness = video->brightness->val,
		.contrast = video->contrast->val,
		.saturation = video->saturation->val,
		.mirror = video->hflip->val,
		.flip = video->vflip->val,
	};

	return lartvio_call(video->ld, lartvio_set_sensor_controls, &controls);
}

static const struct v4l2_ctrl_ops control_ops = {
	.s_ctrl = set_controls,
};

static int set_steering(struct v4l2_ctrl *control)
{
	struct lartvio_video *video = container_of(control->handler, struct lartvio_video, controls);
	const struct lartvio_automatic loops = {
		video->steer_exposure->val, video->steer_white_balance->val, video->exposure_target->val
	};

	return lartvio_call(video->ld, lartvio_set_automatic, &loops);
}

static const struct v4l2_ctrl_ops steering_ops = {
	.s_ctrl = set_steering,
};

/* Not V4L2's own for exposure and white balance: with these off, the sensor's loops run. */
static const struct v4l2_ctrl_config steering[] = {
	{ .ops = &steering_ops, .id = LARTVIO_CID_STEER_EXPOSURE, .name = "Steer Exposure",
	  .type = V4L2_CTRL_TYPE_BOOLEAN, .max = 1, .step = 1 },
	{ .ops = &steering_ops, .id = LARTVIO_CID_STEER_WHITE_BALANCE, .name = "Steer White Balance",
	  .type = V4L2_CTRL_TYPE_BOOLEAN, .max = 1, .step = 1 },
	{ .ops = &steering_ops, .id = LARTVIO_CID_EXPOSURE_TARGET, .name = "Exposure Target",
	  .type = V4L2_CTRL_TYPE_INTEGER, .min = 1, .max = 255, .step = 1, .def = LARTVIO_USUAL_EXPOSURE_TARGET },
};

/* Its clock is divided, down to a frame a second. */
static int set_rate(struct lartvio_video *video, struct v4l2_fract time)
{
	struct lartvio_capture_format format = video->plan.format;

	format.sensor.divider = 1;
	if (time.denominator)
		format.sensor.divider = clamp_t(u64, DIV_ROUND_CLOSEST_ULL((u64)LARTVIO_CAMERA_RATE * time.numerator,
									   time.denominator), 1, LARTVIO_CAMERA_RATE);
	return format.sensor.divider != max(video->plan.format.sensor.divider, 1u) ? lartvio_format_commit(video, &format) : 0;
}

static int enum_rate(struct lartvio_video *video, struct v4l2_frmivalenum *interval)
{
	interval->discrete = (struct v4l2_fract){ interval->index + 1, LARTVIO_CAMERA_RATE };
	return interval->index < LARTVIO_CAMERA_RATE ? 0 : -EINVAL;
}

static int init(struct lartvio_video *video)
{
	struct v4l2_ctrl_handler *controls = &video->controls;

	video->brightness = v4l2_ctrl_new_std(controls, &control_ops, V4L2_CID_BRIGHTNESS, -127, 127, 1, 0);
	video->contrast = v4l2_ctrl_new_std(controls, &control_ops, V4L2_CID_CONTRAST, 0, 127, 1, 64);
	video->saturation = v4l2_ctrl_new_std(controls, &control_ops, V4L2_CID_SATURATION, 0, 127, 1, 64);
	video->hflip = v4l2_ctrl_new_std(controls, &control_ops, V4L2_CID_HFLIP, 0, 1, 1, 0);
	video->vflip = v4l2_ctrl_new_std(controls, &control_ops, V4L2_CID_VFLIP, 0, 1, 1, 0);
	if (!controls->error)
		v4l2_ctrl_cluster(5, &video->brightness);
	if (!video->ld->core.features.statistics)
		return 0;
	video->steer_exposure = v4l2_ctrl_new_custom(controls, &steering[0], NULL);
	video->steer_white_balance = v4l2_ctrl_new_custom(controls, &steering[1], NULL);
	video->exposure_target = v4l2_ctrl_new_custom(controls, &steering[2], NULL);
	if (!controls->error)
		v4l2_ctrl_cluster(3, &video->steer_exposure);
	return 0;
}

const struct lartvio_source lartvio_camera = {
	.inputs = inputs,
	.input_count = ARRAY_SIZE(inputs),
	.settling_ms = 100,
	.poll_us = 500,
	.init = init,
	.set_rate = set_rate,
	.enum_rate = enum_rate,
};
