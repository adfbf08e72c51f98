// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The V4L2 node: opening and closing, inputs and standards, and suspend. */

#include <linux/module.h>
#include <media/v4l2-event.h>

#include "video.h"

static void close_last(struct lartvio_video *video)
{
	video->is_open = false;
	if (!video->is_gone)
		lartvio_video_sleep(video);
}

static int open_node(struct file *file)
{
	struct lartvio_video *video = video_drvdata(file);
	int ret;

	if (mutex_lock_interruptible(&video->lock))
		return -ERESTARTSYS;
	ret = v4l2_fh_open(file);
	if (!ret) {
		video->is_open = true;
		ret = lartvio_video_wake(video);
		if (ret && v4l2_fh_is_singular_file(file))
			close_last(video);
		if (ret)
			v4l2_fh_release(file);
	}
	mutex_unlock(&video->lock);
	return ret;
}

static int release_node(struct file *file)
{
	struct lartvio_video *video = video_drvdata(file);
	bool is_last;

	mutex_lock(&video->lock);
	is_last = v4l2_fh_is_singular_file(file);
	if (video->overlay_owner == file->private_data)
		lartvio_overlay_stop(video);
	_vb2_fop_release(file, NULL);
	if (is_last)
		close_last(video);
	mutex_unlock(&video->lock);
	return 0;
}

static int enum_input(struct file *file, void *fh, struct v4l2_input *input)
{
	struct lartvio_video *video = video_drvdata(file);
	const struct lartvio_source *source = video->source;
	v4l2_std_id found;
	int ret;

	if (input->index >= source->input_count)
		return -EINVAL;
	strscpy(input->name, source->inputs[input->index], sizeof(input->name));
	input->type = V4L2_INPUT_TYPE_CAMERA;
	input->std = source->standards;
	if (source == &lartvio_receiver)
		input->capabilities |= V4L2_IN_CAP_DV_TIMINGS;
	/* Only the chosen input's signal can be seen. */
	if (input->index != video->input)
		return 0;
	ret = lartvio_video_await_signal(video, &found, true);
	if (!ret && !found)
		input->status = V4L2_IN_ST_NO_SIGNAL;
	return ret;
}

static int g_input(struct file *file, void *fh, unsigned int *input)
{
	struct lartvio_video *video = video_drvdata(file);

	*input = video->input;
	return 0;
}

/* At any time: all inputs have the same formats. */
static int s_input(struct file *file, void *fh, unsigned int input)
{
	struct lartvio_video *video = video_drvdata(file);

	if (input >= video->source->input_count)
		return -EINVAL;
	if (input == video->input)
		return 0;
	video->input = input;
	lartvio_signal_may_change(video);
	return video->source->set_input(video, input);
}

static int g_std(struct file *file, void *fh, v4l2_std_id *standard)
{
	struct lartvio_video *video = video_drvdata(file);

	*standard = video->standard;
	return 0;
}

/*
 * Of several, the present one, or else the usual one. Programs set what detection gave them, which
 * says nothing of colour, and must not undo the user's SECAM.
 */
static v4l2_std_id choose_standard(v4l2_std_id asked, v4l2_std_id present)
{
	static const v4l2_std_id order[] = {
		V4L2_STD_PAL, V4L2_STD_NTSC_M | V4L2_STD_NTSC_M_KR, V4L2_STD_SECAM
	};
	unsigned int n;

	if ((asked & present) == present)
		return present;
	if ((asked & V4L2_STD_NTSC) == V4L2_STD_NTSC && !(asked & V4L2_STD_PAL))
		return V4L2_STD_NTSC;
	for (n = 0; n < ARRAY_SIZE(order); n++) {
		if (asked & order[n])
			return asked & order[n];
	}
	return asked & -asked;
}

static int s_std(struct file *file, void *fh, v4l2_std_id asked)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio_capture_format old = video->plan.format, format = old;
	v4l2_std_id standard = choose_standard(asked, video->standard);
	int ret = 0;

	format.standard = standard & V4L2_STD_525_60 ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
	if (format.standard != video->plan.format.standard)
		ret = lartvio_format_reset(video, &format);
	if (ret)
		return ret;
	ret = video->source->set_standard ? video->source->set_standard(video, standard) : 0;
	/* A chip that did not answer gets it later. One that refuses it stays as it was. */
	if (ret != -EINVAL)
		video->standard = standard;
	else if (format.standard != old.standard)
		lartvio_format_commit(video, &old);
	return ret;
}

static int querystd(struct file *file, void *fh, v4l2_std_id *standards)
{
	struct lartvio_video *video = video_drvdata(file);
	int ret = lartvio_video_await_signal(video, standards, true);

	*standards &= video->source->standards;
	return ret;
}

/* A pixel's height to its width, at 13.5 MHz. */
static int g_pixelaspect(struct file *file, void *fh, int type, struct v4l2_fract *aspect)
{
	struct lartvio_video *video = video_drvdata(file);

	if (type != V4L2_BUF_TYPE_VIDEO_CAPTURE)
		return -EINVAL;
	if (!video->source->standards)
		*aspect = (struct v4l2_fract){ 1, 1 };
	else if (video->standard & V4L2_STD_525_60)
		*aspect = (struct v4l2_fract){ 11, 10 };
	else
		*aspect = (struct v4l2_fract){ 54, 59 };
	return 0;
}

static int log_status(struct file *file, void *fh)
{
	struct lartvio_video *video = video_drvdata(file);
	struct lartvio *core = lartvio_lock(video->ld);
	struct lartvio_counters capture = lartvio_capture_counters(core);
	struct lartvio_counters display = lartvio_display_counters(core);

	lartvio_unlock(video->ld);
	v4l2_info(&video->v4l2, "capture: %u good, %u damaged, %u lost\n",
		  capture.processed, capture.damaged, capture.lost);
	v4l2_info(&video->v4l2, "display: %u flips, %u damaged\n", display.processed, display.damaged);
	return v4l2_ctrl_log_status(file, fh);
}

static int subscribe_event(struct v4l2_fh *fh, const struct v4l2_event_subscription *subscription)
{
	if (subscription->type == V4L2_EVENT_SOURCE_CHANGE)
		return v4l2_src_change_event_subscribe(fh, subscription);
	return v4l2_ctrl_subscribe_event(fh, subscription);
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = lartvio_querycap,
	.vidioc_enum_input = enum_input,
	.vidioc_g_input = g_input,
	.vidioc_s_input = s_input,
	.vidioc_g_std = g_std,
	.vidioc_s_std = s_std,
	.vidioc_querystd = querystd,
	.vidioc_g_pixelaspect = g_pixelaspect,
	.vidioc_log_status = log_status,

	.vidioc_enum_fmt_vid_cap = lartvio_enum_fmt,
	.vidioc_enum_framesizes = lartvio_enum_framesizes,
	.vidioc_g_fmt_vid_cap = lartvio_g_fmt,
	.vidioc_try_fmt_vid_cap = lartvio_try_fmt,
	.vidioc_s_fmt_vid_cap = lartvio_s_fmt,
	.vidioc_g_selection = lartvio_g_selection,
	.vidioc_s_selection = lartvio_s_selection,
	.vidioc_g_parm = lartvio_g_parm,
	.vidioc_s_parm = lartvio_s_parm,
	.vidioc_enum_frameintervals = lartvio_enum_frameintervals,

	.vidioc_g_dv_timings = lartvio_g_dv_timings,
	.vidioc_s_dv_timings = lartvio_s_dv_timings,
	.vidioc_query_dv_timings = lartvio_query_dv_timings,
	.vidioc_enum_dv_timings = lartvio_enum_dv_timings,
	.vidioc_dv_timings_cap = lartvio_dv_timings_cap,
	.vidioc_g_edid = lartvio_g_edid,
	.vidioc_s_edid = lartvio_s_edid,

	.vidioc_overlay = lartvio_overlay,
	.vidioc_g_fmt_vid_overlay = lartvio_g_window,
	.vidioc_try_fmt_vid_overlay = lartvio_try_window,
	.vidioc_s_fmt_vid_overlay = lartvio_s_window,
	.vidioc_g_fbuf = lartvio_g_fbuf,
	.vidioc_s_fbuf = lartvio_s_fbuf,

	LARTVIO_BUFFER_IOCTLS,
	.vidioc_subscribe_event = subscribe_event,
	.vidioc_unsubscribe_event = v4l2_event_unsubscribe,
};

static const struct v4l2_file_operations file_ops = {
	.owner = THIS_MODULE,
	.open = open_node,
	.release = release_node,
	.unlocked_ioctl = video_ioctl2,
	.read = vb2_fop_read,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
};

static void disable_other_designs_ioctls(struct lartvio_video *video)
{
	const struct lartvio_source *source = video->source;
	const struct {
		bool applies;
		unsigned int ioctls[7];
	} groups[] = {
		{ source->standards, { VIDIOC_G_STD, VIDIOC_S_STD, VIDIOC_ENUMSTD } },
		{ source->standards && source->detect, { VIDIOC_QUERYSTD } },
		{ video->ld->core.features.key, { VIDIOC_OVERLAY, VIDIOC_G_FBUF, VIDIOC_S_FBUF } },
		{ source->set_rate, { VIDIOC_S_PARM, VIDIOC_ENUM_FRAMEINTERVALS } },
		{ source == &lartvio_receiver, {
			VIDIOC_G_DV_TIMINGS, VIDIOC_S_DV_TIMINGS, VIDIOC_QUERY_DV_TIMINGS,
			VIDIOC_ENUM_DV_TIMINGS, VIDIOC_DV_TIMINGS_CAP, VIDIOC_G_EDID, VIDIOC_S_EDID
		} },
	};
	unsigned int group, n;

	for (group = 0; group < ARRAY_SIZE(groups); group++) {
		for (n = 0; n < ARRAY_SIZE(groups[0].ioctls); n++) {
			if (!groups[group].applies && groups[group].ioctls[n])
				v4l2_disable_ioctl(&video->node, groups[group].ioctls[n]);
		}
	}
}

/* Leaves the chip asleep. */
static int set_up_source(struct lartvio_video *video)
{
	const struct lartvio_source *source = video->source;
	struct lartvio_device *ld = video->ld;
	struct lartvio_capture_format format = {
		.standard = ld->standard, .format = LARTVIO_FORMAT_UYVY, .sensor.always_yuv = true, .paged = true
	};
	int ret = source->probe ? source->probe(video, &format) : 0;

	if (ret)
		return ret;
	video->standard = format.standard == LARTVIO_STANDARD_NTSC ? V4L2_STD_NTSC : V4L2_STD_PAL;
	ret = lartvio_format_reset(video, &format);
	if (ret)
		return dev_err_probe(ld->dev, ret, "cannot capture: %s\n", lartvio_why(&ld->core));
	lartvio_edges_init(video);
	ret = lartvio_video_wake(video);
	if (!ret && source->init)
		ret = source->init(video);
	if (!ret)
		ret = video->controls.error ?: v4l2_ctrl_handler_setup(&video->controls);
	lartvio_video_sleep(video);
	return ret;
}

/* Once it has its source. */
int lartvio_video_register(struct lartvio_video *video)
{
	struct video_device *node = &video->node;

	strscpy(node->name, "lartvio", sizeof(node->name));
	node->fops = &file_ops;
	node->ioctl_ops = &ioctl_ops;
	node->release = video_device_release_empty;
	node->v4l2_dev = &video->v4l2;
	node->ctrl_handler = &video->controls;
	node->queue = &video->queue;
	node->lock = &video->lock;
	node->tvnorms = video->source->standards;
	node->device_caps = V4L2_CAP_VIDEO_CAPTURE | V4L2_CAP_STREAMING | V4L2_CAP_READWRITE;
	if (video->ld->core.features.key)
		node->device_caps |= V4L2_CAP_VIDEO_OVERLAY;
	video_set_drvdata(node, video);
	disable_other_designs_ioctls(video);
	return lartvio_queue_init(video) ?: set_up_source(video) ?:
	       video_register_device(node, VFL_TYPE_VIDEO, -1) ?: lartvio_meta_add(video);
}

/* From here on nothing calls the source's chip, or touches its controls. */
void lartvio_video_unregister(struct lartvio_video *video)
{
	bool was_registered = video_is_registered(&video->node);
	struct v4l2_fh *fh;

	mutex_lock(&video->lock);
	lartvio_overlay_stop(video);
	video->is_gone = true;
	mutex_unlock(&video->lock);
	cancel_delayed_work_sync(&video->watch);
	if (!was_registered)
		return;
	/* It ends the stream, and wakes whoever waits for a frame. */
	vb2_video_unregister_device(&video->node);
	vb2_video_unregister_device(&video->meta.node);
	mutex_lock(&video->lock);
	list_for_each_entry(fh, &video->node.fh_list, list)
		v4l2_event_unsubscribe_all(fh);
	lartvio_video_sleep(video);
	mutex_unlock(&video->lock);
}

int lartvio_video_suspend(struct lartvio_video *video)
{
	int ret = 0;

	mutex_lock(&video->lock);
	if (video->is_open && !video->is_gone)
		ret = lartvio_video_sleep(video);
	mutex_unlock(&video->lock);
	return ret;
}

void lartvio_video_resume(struct lartvio_video *video)
{
	mutex_lock(&video->lock);
	if (video->is_open && !lartvio_video_wake(video))
		lartvio_source_stream(video, vb2_start_streaming_called(&video->queue) || video->overlay_owner);
	mutex_unlock(&video->lock);
}
