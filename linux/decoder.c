// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The SAA7113, through Linux's own saa7115 driver. */

#include <linux/types.h>
#include <media/i2c/saa7115.h>
#include <media/v4l2-common.h>

#include "video.h"

#define SYNC_CONTROL 0x08
#define DETECT_FIELD_RATE BIT(7)
#define FORCE_FIELD_TOGGLE BIT(5)

static const char *const inputs[] = {
	"Composite AI11", "Composite AI12", "Composite AI21", "Composite AI22",
	"S-Video 1", "S-Video 2",
};

static const u32 routes[] = {
	SAA7115_COMPOSITE0, SAA7115_COMPOSITE1, SAA7115_COMPOSITE2, SAA7115_COMPOSITE3,
	SAA7115_SVIDEO2, SAA7115_SVIDEO3,
};

/* RTS0 is `dec_lock`. RTS1 must not be left as an output enable. */
static enum saa7113_r12_rts rts0 = SAA7113_RTS_VL, rts1 = SAA7113_RTS_VIPB;
static bool long_vref;

static struct saa7115_platform_data wiring = {
	.saa7113_r10_vrln = &long_vref,
	.saa7113_r12_rts0 = &rts0,
	.saa7113_r12_rts1 = &rts1,
};

/* It is looked up each time, since it can be unbound. */
static struct v4l2_subdev *chip_of(struct lartvio_video *video)
{
	return list_first_entry_or_null(&video->v4l2.subdevs, struct v4l2_subdev, list);
}

/* The controls are our own, since an open file may outlive the chip's. */
static int set_control(struct v4l2_ctrl *control)
{
	struct v4l2_subdev *chip = chip_of(container_of(control->handler, struct lartvio_video, controls));
	struct v4l2_ctrl *own = chip ? v4l2_ctrl_find(chip->ctrl_handler, control->id) : NULL;

	return own ? v4l2_ctrl_s_ctrl(own, control->val) : -ENODEV;
}

static const struct v4l2_ctrl_ops control_ops = {
	.s_ctrl = set_control,
};

static int set_input(struct lartvio_video *video, unsigned int input)
{
	return v4l2_subdev_call(chip_of(video), video, s_routing, routes[input], SAA7115_IPORT_ON, 0);
}

/*
 * saa7115 fixes the field rate, after which the chip need not lock to the other, and so could not
 * name it. At 60 Hz it also forces fields to alternate, which a console's do not.
 */
static int set_standard(struct lartvio_video *video, v4l2_std_id standard)
{
	struct v4l2_subdev *chip = chip_of(video);
	int ret = v4l2_subdev_call(chip, video, s_std, standard);

	if (!ret)
		ret = i2c_smbus_read_byte_data(v4l2_get_subdevdata(chip), SYNC_CONTROL);
	if (ret < 0)
		return ret;
	return i2c_smbus_write_byte_data(v4l2_get_subdevdata(chip), SYNC_CONTROL,
					 (ret | DETECT_FIELD_RATE) & ~FORCE_FIELD_TOGGLE);
}

static int detect(struct lartvio_video *video, v4l2_std_id *standards)
{
	return v4l2_subdev_call(chip_of(video), video, querystd, standards);
}

/* saa7115 writes its settings once, and has no call to write them again. */
static int restore(struct lartvio_video *video)
{
	return lartvio_adapter_restore(&video->ld->chips);
}

void lartvio_add_picture_controls(struct lartvio_video *video, const struct v4l2_ctrl_ops *ops)
{
	struct v4l2_ctrl_handler *controls = &video->controls;

	v4l2_ctrl_new_std(controls, ops, V4L2_CID_BRIGHTNESS, 0, 255, 1, LARTVIO_NOMINAL_BRIGHTNESS);
	v4l2_ctrl_new_std(controls, ops, V4L2_CID_CONTRAST, 0, LARTVIO_MAX_PICTURE_GAIN, 1,
			  LARTVIO_NOMINAL_CONTRAST);
	v4l2_ctrl_new_std(controls, ops, V4L2_CID_SATURATION, 0, LARTVIO_MAX_PICTURE_GAIN, 1,
			  LARTVIO_NOMINAL_SATURATION);
	v4l2_ctrl_new_std(controls, ops, V4L2_CID_HUE, -128, 127, 1, 0);
}

static int init(struct lartvio_video *video)
{
	struct lartvio_device *ld = video->ld;
	struct i2c_board_info info = {
		.type = "saa7113",
		.addr = ld->core.decoder_address,
		.platform_data = &wiring,
	};

	ld->chips.kept_address = info.addr;
	request_module("saa7115");
	if (!v4l2_i2c_new_subdev_board(&video->v4l2, &ld->chips.i2c, &info, NULL))
		return dev_err_probe(ld->dev, -ENODEV,
				     "the saa7115 module is missing, or found no SAA7113 at %#x\n", info.addr);
	lartvio_add_picture_controls(video, &control_ops);
	return set_standard(video, video->standard) ?: set_input(video, video->input);
}

const struct lartvio_source lartvio_decoder = {
	.inputs = inputs,
	.input_count = ARRAY_SIZE(inputs),
	/* saa7115 would decode NTSC 4.43 as NTSC M. */
	.standards = V4L2_STD_ALL & ~V4L2_STD_NTSC_443,
	.settling_ms = LARTVIO_DECODER_LOCK_US / 1000,
	.poll_us = 100000,
	.init = init,
	.restore = restore,
	.set_input = set_input,
	.set_standard = set_standard,
	.detect = detect,
};
