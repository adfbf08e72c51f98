// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Any BT.656 decoder or parallel sensor as the source, through its own driver. */

#include <linux/math64.h>
#include <media/v4l2-common.h>

#include "video.h"

#define SENSOR_CODE MEDIA_BUS_FMT_YUYV8_2X8
#define NO_PICTURE (V4L2_IN_ST_NO_POWER | V4L2_IN_ST_NO_SIGNAL | V4L2_IN_ST_NO_H_LOCK | V4L2_IN_ST_NO_SYNC)

/* A chip need not have every call. */
static int unless_lacking(int ret)
{
	return ret == -ENOIOCTLCMD ? 0 : ret;
}

/* `video` is the name of a group of a chip's calls, so in this file the device is `v`. */
#define tell(v, ...) unless_lacking(v4l2_subdev_call((v)->remote.chip, __VA_ARGS__))

static int power(struct lartvio_video *v, bool on)
{
	int ret = v->remote.is_powered != on ? tell(v, core, s_power, on) : 0;

	v->remote.is_powered = on && !ret;
	return ret;
}

static int wake(struct lartvio_video *v)
{
	return power(v, true);
}

static void rest(struct lartvio_video *v)
{
	power(v, false);
}

static int stream(struct lartvio_video *v, bool on)
{
	lartvio_signal_may_change(v);
	return tell(v, video, s_stream, on);
}

static int set_input(struct lartvio_video *v, unsigned int input)
{
	return tell(v, video, s_routing, v->remote.routes[input], 0, 0);
}

static int set_standard(struct lartvio_video *v, v4l2_std_id standard)
{
	return tell(v, video, s_std, standard);
}

static int ask_status(struct lartvio_video *v, v4l2_std_id *standards)
{
	u32 status = 0;
	int ret = tell(v, video, g_input_status, &status);

	if (status & NO_PICTURE)
		*standards = V4L2_STD_UNKNOWN;
	return ret;
}

/* Some cannot look for another standard while they stream. */
static int detect(struct lartvio_video *v, v4l2_std_id *standards)
{
	int ret = ask_status(v, standards);

	if (!ret && *standards)
		ret = tell(v, video, querystd, standards);
	return ret == -EBUSY ? 0 : ret;
}

static int init(struct lartvio_video *v)
{
	int ret = v4l2_ctrl_add_handler(&v->controls, v->remote.chip->ctrl_handler, NULL, true);

	if (!ret && v->source->set_input)
		ret = set_input(v, v->input);
	return ret;
}

/* Its connector may allow only the other standard. */
static int probe_decoder(struct lartvio_video *v, struct lartvio_capture_format *format)
{
	int n, ret = -EINVAL;

	for (n = 0; n < 2 && ret == -EINVAL; n++) {
		if (n)
			format->standard = format->standard == LARTVIO_STANDARD_PAL ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
		ret = set_standard(v, format->standard == LARTVIO_STANDARD_NTSC ? V4L2_STD_NTSC : V4L2_STD_PAL);
	}
	return ret ? dev_err_probe(v->ld->dev, ret, "%s takes neither PAL nor NTSC\n", v->remote.chip->name) : 0;
}

static int describe_decoder(struct lartvio_video *v)
{
	struct lartvio_remote *remote = &v->remote;
	struct lartvio_source *source = &remote->source;
	struct device *dev = v->ld->dev;
	int n, count = device_property_read_string_array(dev, "lartvio,input-names", remote->inputs, LARTVIO_MOST_INPUTS);

	source->standards = V4L2_STD_ALL;
	source->settling_ms = LARTVIO_DECODER_LOCK_US / 1000;
	source->poll_us = 100000;
	source->probe = probe_decoder;
	source->set_standard = set_standard;
	source->detect = detect;
	if (v4l2_subdev_has_op(remote->chip, video, g_input_status))
		source->glance = ask_status;
	tell(v, video, g_tvnorms, &source->standards);
	remote->inputs[0] = count > 0 ? remote->inputs[0] : "Composite";
	if (count <= 0)
		return 0;
	source->input_count = count;
	source->set_input = set_input;
	for (n = 0; n < count; n++)
		remote->routes[n] = n;
	if (device_property_present(dev, "lartvio,input-routes") &&
	    device_property_read_u32_array(dev, "lartvio,input-routes", remote->routes, count))
		return dev_err_probe(dev, -EINVAL, "lartvio,input-routes needs a number for each of lartvio,input-names\n");
	return 0;
}

/* A sensor does not say how long its blanking is, so the bus must have room for a quarter more lines. */
static struct lartvio_own_raster raster_of(struct lartvio_size size, struct v4l2_fract time)
{
	struct lartvio_size total = { size.width, size.height + size.height / 4 };
	u64 hz = DIV_ROUND_CLOSEST_ULL((u64)total.width * total.height * time.denominator, time.numerator);

	return (struct lartvio_own_raster){ size, total, min_t(u64, hz, U32_MAX) };
}

/* Not through v4l2_g_parm_cap(), which in some kernels asks about the trial state. */
static int pass_interval(struct lartvio_video *v, struct v4l2_fract *time, bool set)
{
	struct v4l2_subdev_frame_interval asked = { .pad = v->remote.chip_pad, .interval = *time };
	struct v4l2_subdev *chip = v->remote.chip;
	int ret;

#if LINUX_FROM(6, 8)
	asked.which = V4L2_SUBDEV_FORMAT_ACTIVE;
	ret = set ? v4l2_subdev_call_state_active(chip, pad, set_frame_interval, &asked) :
		    v4l2_subdev_call_state_active(chip, pad, get_frame_interval, &asked);
#else
	ret = set ? v4l2_subdev_call(chip, video, s_frame_interval, &asked) :
		    v4l2_subdev_call(chip, video, g_frame_interval, &asked);
#endif
	*time = asked.interval;
	return ret;
}

static struct v4l2_fract frame_time(struct lartvio_video *v)
{
	struct v4l2_fract time = {};

	if (pass_interval(v, &time, false) || !time.numerator || !time.denominator)
		return (struct v4l2_fract){ 1, LARTVIO_CAMERA_RATE };
	return time;
}

static bool covers(struct lartvio_size a, struct lartvio_size b)
{
	return a.width >= b.width && a.height >= b.height;
}

/* The smallest that the core need only scale down, or else the largest. A crop keeps the present one. */
static void choose_raster(struct lartvio_video *v, struct lartvio_capture_format *format)
{
	struct lartvio_size best = v->remote.sizes[0];
	unsigned int n;

	if (!covers(format->crop.size, format->own.size))
		return;
	for (n = 1; n < v->remote.size_count; n++) {
		struct lartvio_size other = v->remote.sizes[n];
		bool is_smaller = other.width * other.height < best.width * best.height;

		if (covers(best, format->size) ? covers(other, format->size) && is_smaller :
						 covers(other, format->size) || !is_smaller)
			best = other;
	}
	format->own.size = best;
	format->crop = (struct lartvio_rect){ .size = best };
}

static int set_raster(struct lartvio_video *v, struct lartvio_capture_format *format)
{
	struct lartvio_size size = format->own.size;
	struct v4l2_subdev_format asked = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE,
		.pad = v->remote.chip_pad,
		.format = { .width = size.width, .height = size.height, .code = SENSOR_CODE, .field = V4L2_FIELD_NONE },
	};
	int ret = v4l2_subdev_call_state_active(v->remote.chip, pad, set_fmt, &asked);

	if (ret)
		return ret;
	if (asked.format.code != SENSOR_CODE || asked.format.width != size.width || asked.format.height != size.height)
		return dev_err_probe(v->ld->dev, -EINVAL, "%s does not send YUYV8_2X8 in %ux%u\n",
				     v->remote.chip->name, size.width, size.height);
	format->own = raster_of(size, frame_time(v));
	return 0;
}

static int set_rate(struct lartvio_video *v, struct v4l2_fract time)
{
	struct lartvio_capture_format format = v->plan.format;
	struct v4l2_fract now = frame_time(v);

	if (vb2_is_busy(&v->queue))
		return V4L2_FRACT_COMPARE(now, ==, time) ? 0 : -EBUSY;
	return unless_lacking(pass_interval(v, &time, true)) ?: lartvio_format_commit(v, &format);
}

static int enum_rate(struct lartvio_video *v, struct v4l2_frmivalenum *interval)
{
	struct lartvio_capture_format format = v->plan.format;
	struct v4l2_subdev_frame_interval_enum asked = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = v->remote.chip_pad, .code = SENSOR_CODE, .index = interval->index
	};
	int ret;

	format.size = (struct lartvio_size){ interval->width, interval->height };
	choose_raster(v, &format);
	asked.width = format.own.size.width;
	asked.height = format.own.size.height;
	ret = v4l2_subdev_call_state_active(v->remote.chip, pad, enum_frame_interval, &asked);
	interval->discrete = asked.interval;
	return ret;
}

static void add_size(struct lartvio_video *v, struct lartvio_capture_format format, u32 width, u32 height)
{
	struct lartvio_capture_plan plan;

	format.own = raster_of((struct lartvio_size){ width, height }, (struct v4l2_fract){ 1, 1 });
	format.format = LARTVIO_FORMAT_UYVY;
	if (v->remote.size_count < LARTVIO_MOST_SENSOR_SIZES && !lartvio_call(v->ld, lartvio_try_capture_format, &format, &plan))
		v->remote.sizes[v->remote.size_count++] = format.own.size;
}

/* As our endpoint says, or else the sensor's. */
static bool is_low(struct lartvio_video *v, const char *name)
{
	struct fwnode_handle *near = lartvio_endpoint(v->ld, LARTVIO_PORT_IN), *far = fwnode_graph_get_remote_endpoint(near);
	u32 level = 1;

	if (fwnode_property_read_u32(near, name, &level))
		fwnode_property_read_u32(far, name, &level);
	fwnode_handle_put(far);
	fwnode_handle_put(near);
	return !level;
}

/* It starts in its largest size that the core takes. */
static int probe_sensor(struct lartvio_video *v, struct lartvio_capture_format *format)
{
	struct v4l2_subdev_frame_size_enum size = {
		.which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = v->remote.chip_pad, .code = SENSOR_CODE
	};
	struct v4l2_subdev_format now = { .which = V4L2_SUBDEV_FORMAT_ACTIVE, .pad = v->remote.chip_pad };

	if (is_low(v, "pclk-sample"))
		return dev_err_probe(v->ld->dev, -EINVAL, "the core samples as PCLK rises, so pclk-sample must be 1\n");
	format->sensor.href_low = is_low(v, "hsync-active");
	format->sensor.vsync_low = is_low(v, "vsync-active");
	for (; !v4l2_subdev_call_state_active(v->remote.chip, pad, enum_frame_size, &size); size.index++)
		add_size(v, *format, size.max_width, size.max_height);
	if (!v->remote.size_count && !v4l2_subdev_call_state_active(v->remote.chip, pad, get_fmt, &now))
		add_size(v, *format, now.format.width, now.format.height);
	if (!v->remote.size_count)
		return dev_err_probe(v->ld->dev, -EINVAL, "%s has no size up to %ux%u\n", v->remote.chip->name,
				     LARTVIO_NARROW_WIDTH, LARTVIO_NARROW_LINES);
	format->size = (struct lartvio_size){ U32_MAX, U32_MAX };
	choose_raster(v, format);
	return 0;
}

static void describe_sensor(struct lartvio_video *v)
{
	struct lartvio_source *source = &v->remote.source;
	struct v4l2_fract time = {};

	v->remote.inputs[0] = "Camera";
	source->settling_ms = 500;
	source->poll_us = 5000;
	source->probe = probe_sensor;
	source->choose_raster = choose_raster;
	source->set_raster = set_raster;
	if (!pass_interval(v, &time, false) && v4l2_subdev_has_op(v->remote.chip, pad, enum_frame_interval)) {
		source->set_rate = set_rate;
		source->enum_rate = enum_rate;
	}
}

/* Makes `remote.chip` the source. */
int lartvio_remote_describe(struct lartvio_video *v)
{
	v->remote.source = (struct lartvio_source){
		.inputs = v->remote.inputs, .input_count = 1,
		.init = init, .restore = wake, .rest = rest, .stream = stream,
	};
	v->source = &v->remote.source;
	if (!lartvio_sensor_clock_hz(&v->ld->core))
		return describe_decoder(v);
	describe_sensor(v);
	return 0;
}
