// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Keyed video, as V4L2's overlay. The window lies in the DRM plane's picture. */

#include <linux/delay.h>

#include "video.h"

#define UYVY_BLACK cpu_to_le16(0x1080)

static struct lartvio_display_plan picture_of(struct lartvio_video *video)
{
	struct lartvio_display_plan plan = lartvio_lock(video->ld)->display_plan;

	lartvio_unlock(video->ld);
	return plan;
}

/* Of the present crop, with colours of the picture's kind. It brings the window into line. */
static struct lartvio_capture_format fit(struct lartvio_video *video, struct v4l2_window *window)
{
	struct lartvio_capture_format format = video->plan.format;
	struct lartvio_display_plan picture = picture_of(video);
	struct lartvio_size room = picture.format.size.width ? picture.format.size : video->plan.source;
	bool is_ycbcr = picture.layout.chroma_stride || picture.format.format == LARTVIO_FORMAT_UYVY ||
			picture.format.format == LARTVIO_FORMAT_YUYV;

	format.format = is_ycbcr ? LARTVIO_FORMAT_UYVY : LARTVIO_FORMAT_RGB24;
	format.matrix = is_ycbcr && video->ld->core.features.source_bt709 ? picture.layout.matrix :
									    LARTVIO_MATRIX_BY_SIZE;
	format.alternate = false;
	format.size.width = min(window->w.width ?: U32_MAX, round_down(room.width, 1u << is_ycbcr));
	format.size.height = min(window->w.height ?: U32_MAX, room.height);
	lartvio_format_adjust(video, &format);
	*window = (struct v4l2_window){
		.w.left = max(min_t(s32, window->w.left, room.width - format.size.width), 0),
		.w.top = max(min_t(s32, window->w.top, room.height - format.size.height), 0),
		.w.width = format.size.width,
		.w.height = format.size.height,
		.field = video->plan.interlaced ? V4L2_FIELD_INTERLACED : V4L2_FIELD_NONE,
		.chromakey = window->chromakey & 0xffffff,
		.clips = window->clips,
	};
	return format;
}

static void await_last_buffer(struct lartvio_device *ld)
{
	unsigned long end = jiffies + msecs_to_jiffies(LARTVIO_RETIRING_US / 1000);

	while (READ_ONCE(ld->core.layer.buffer) && time_before(jiffies, end)) {
		fsleep(2 * USEC_PER_MSEC);
		lartvio_lock(ld);
		lartvio_unlock(ld);
	}
}

/* The buffer is freed by lartvio_unlock(), once neither side has it. */
static int start(struct lartvio_video *video, void *owner)
{
	struct lartvio_capture_format format = fit(video, &video->window);
	struct lartvio_device *ld = video->ld;
	struct lartvio_pages *pages;
	int ret;

	if (vb2_is_busy(&video->queue))
		return -EBUSY;
	await_last_buffer(ld);
	ret = lartvio_video_wake(video) ?: lartvio_format_apply(video, &format);
	if (ret)
		return ret;
	pages = lartvio_pages_alloc(ld->dev, ld->core.capture_plan.layout.bytes,
				    format.format == LARTVIO_FORMAT_UYVY ? (__force u16)UYVY_BLACK : 0);
	ret = !pages ? -ENOMEM : lartvio_source_stream(video, true);
	if (!ret)
		ret = lartvio_call(ld, lartvio_keyed_overlay_on, &pages->buffer, video->window.w.left,
				   video->window.w.top, video->window.chromakey);
	if (!ret) {
		video->overlay_owner = owner;
		return 0;
	}
	lartvio_source_stream(video, false);
	if (pages)
		lartvio_pages_free(ld->dev, pages);
	lartvio_format_apply(video, &video->plan.format);
	return ret;
}

void lartvio_overlay_stop(struct lartvio_video *video)
{
	if (!video->overlay_owner)
		return;
	video->overlay_owner = NULL;
	lartvio_insist(video->ld, lartvio_capture_off);
	lartvio_source_stream(video, false);
	lartvio_format_apply(video, &video->plan.format);
}

int lartvio_overlay(struct file *file, void *fh, unsigned int on)
{
	struct lartvio_video *video = video_drvdata(file);

	/* From 6.18, `fh` is NULL. */
	if (video->overlay_owner && video->overlay_owner != file->private_data)
		return -EBUSY;
	lartvio_overlay_stop(video);
	return on ? start(video, file->private_data) : 0;
}

int lartvio_try_window(struct file *file, void *fh, struct v4l2_format *fmt)
{
	struct lartvio_video *video = video_drvdata(file);

	if (!video->ld->core.features.key)
		return -EINVAL;
	fit(video, &fmt->fmt.win);
	return 0;
}

int lartvio_g_window(struct file *file, void *fh, struct v4l2_format *fmt)
{
	struct lartvio_video *video = video_drvdata(file);

	fmt->fmt.win.w = video->window.w;
	fmt->fmt.win.chromakey = video->window.chromakey;
	return lartvio_try_window(file, fh, fmt);
}

/* Video that is on moves there. */
int lartvio_s_window(struct file *file, void *fh, struct v4l2_format *fmt)
{
	struct lartvio_video *video = video_drvdata(file);
	void *owner = video->overlay_owner;
	int ret = lartvio_try_window(file, fh, fmt);

	if (ret)
		return ret;
	video->window = fmt->fmt.win;
	lartvio_overlay_stop(video);
	return owner ? start(video, owner) : 0;
}

int lartvio_g_fbuf(struct file *file, void *fh, struct v4l2_framebuffer *screen)
{
	struct lartvio_size size = picture_of(video_drvdata(file)).format.size;

	*screen = (struct v4l2_framebuffer){
		.capability = V4L2_FBUF_CAP_EXTERNOVERLAY | V4L2_FBUF_CAP_CHROMAKEY,
		.flags = V4L2_FBUF_FLAG_OVERLAY | V4L2_FBUF_FLAG_CHROMAKEY,
		.fmt = { .width = size.width, .height = size.height, .colorspace = V4L2_COLORSPACE_SRGB },
	};
	return 0;
}

/* There is nothing to choose. */
int lartvio_s_fbuf(struct file *file, void *fh, const struct v4l2_framebuffer *screen)
{
	return 0;
}
