// SPDX-License-Identifier: GPL-2.0 OR MIT
/* videobuf2's queue, on the C driver's. */

#include <linux/math64.h>
#include <media/v4l2-event.h>
#include <media/videobuf2-dma-sg.h>

#include "video.h"

#define CAPTURE_EVENTS (LARTVIO_EVENT_CAPTURE_START | LARTVIO_EVENT_CAPTURE_END)

/* What another standard or mode, or none, does to a frame. */
#define RASTER_FAULTS (LARTVIO_FAULT_LINE | LARTVIO_FAULT_FIELD | LARTVIO_FAULT_SIGNAL)

struct frame {
	struct vb2_v4l2_buffer vb;
	struct lartvio_buffer buffer;
	struct lartvio_table table;
	struct lartvio_statistics statistics;
};

static struct frame *frame_of(struct vb2_buffer *vb)
{
	return container_of(to_vb2_v4l2_buffer(vb), struct frame, vb);
}

static int queue_setup(struct vb2_queue *queue, unsigned int *buffers, unsigned int *planes,
		       unsigned int sizes[], struct device *alloc_devs[])
{
	struct lartvio_video *video = vb2_get_drv_priv(queue);

	if (video->overlay_owner)
		return -EBUSY;
	if (vb2_fileio_is_active(queue))
		*buffers = LARTVIO_READ_BUFFERS;
	if (*planes)
		return *planes != 1 || sizes[0] < video->pix.sizeimage ? -EINVAL : 0;
	*planes = 1;
	sizes[0] = video->pix.sizeimage;
	return 0;
}

/* The format cannot change while there are buffers. */
static int buf_init(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);

	return lartvio_table_alloc(video->ld->dev, &frame_of(vb)->table, video->pix.sizeimage);
}

static void buf_cleanup(struct vb2_buffer *vb)
{
	lartvio_table_free(vb->vb2_queue->dev, &frame_of(vb)->table);
}

/* Each time, since a DMABUF may have moved. */
static int buf_prepare(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);
	struct frame *frame = frame_of(vb);

	if (vb2_plane_size(vb, 0) < video->pix.sizeimage)
		return -EINVAL;
	vb2_set_plane_payload(vb, 0, video->pix.sizeimage);
	return lartvio_table_fill(&frame->table, vb2_dma_sg_plane_desc(vb, 0), video->pix.sizeimage,
				  &frame->buffer);
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);
	struct frame *frame = frame_of(vb);

	frame->buffer.statistics = &frame->statistics;
	if (lartvio_call(video->ld, lartvio_queue_capture, &frame->buffer))
		vb2_buffer_done(vb, VB2_BUF_STATE_ERROR);
}

/* The core has no other news of a change than a frame that does not fit. */
static void watch_raster(struct lartvio_video *video, bool is_wrong)
{
	const struct v4l2_event change = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.id = READ_ONCE(video->input),
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};

	if (is_wrong && !video->last.raster_was_wrong)
		v4l2_event_queue(&video->node, &change);
	video->last.raster_was_wrong = is_wrong;
}

/* From 0, and rising even where a damaged frame has the position of the next. */
static u32 number(struct lartvio_video *video, const struct lartvio_buffer *buffer)
{
	if (video->last.has_come)
		video->last.number += max_t(s32, buffer->position - video->last.first - video->last.number, 1);
	else
		video->last.first = buffer->position;
	video->last.has_come = true;
	return video->last.number;
}

static void finish(struct lartvio_video *video, struct lartvio_buffer *buffer)
{
	struct vb2_v4l2_buffer *vb = &container_of(buffer, struct frame, buffer)->vb;
	u64 age = lartvio_now_ns(&video->ld->core) - buffer->time_ns;

	vb->vb2_buf.timestamp = ktime_get_ns() - age;
	vb->field = video->pix.field;
	vb->sequence = number(video, buffer);
	if (vb->field == V4L2_FIELD_ALTERNATE) {
		/* A console's pictures, which are all of one kind, take turns. */
		bool is_bottom = buffer->order == LARTVIO_PROGRESSIVE ? vb->sequence % 2 :
									buffer->order == LARTVIO_BOTTOM;

		/* A frame's two fields share a number, whichever the stream began with. */
		vb->field = is_bottom ? V4L2_FIELD_BOTTOM : V4L2_FIELD_TOP;
		vb->sequence = (vb->sequence + !is_bottom) / 2;
	}
	watch_raster(video, buffer->faults & RASTER_FAULTS);
	if (!buffer->faults && video->plan.format.statistics.on)
		lartvio_meta_deliver(&video->meta, vb, buffer->statistics);
	vb2_buffer_done(&vb->vb2_buf, buffer->faults ? VB2_BUF_STATE_ERROR : VB2_BUF_STATE_DONE);
}

/* Under the device's lock. */
void lartvio_video_collect(struct lartvio_video *video)
{
	struct lartvio_buffer *buffer;

	while ((buffer = lartvio_take_capture(&video->ld->core)))
		finish(video, buffer);
}

static void stop(struct lartvio_video *video, enum vb2_buffer_state state)
{
	struct lartvio_device *ld = video->ld;
	struct lartvio_buffer *buffer;

	lartvio_insist(ld, lartvio_capture_off);
	lartvio_listen(ld, CAPTURE_EVENTS, false);
	lartvio_lock(ld);
	while ((buffer = lartvio_reclaim_capture(&ld->core)))
		vb2_buffer_done(&container_of(buffer, struct frame, buffer)->vb.vb2_buf, state);
	lartvio_unlock(ld);
}

static int start_streaming(struct vb2_queue *queue, unsigned int count)
{
	struct lartvio_video *video = vb2_get_drv_priv(queue);
	v4l2_std_id found;
	int ret;

	/* A chip that is still locking would spoil the first frames. With no signal we start anyway. */
	ret = lartvio_video_await_signal(video, &found);
	if (!ret) {
		memset(&video->last, 0, sizeof(video->last));
		lartvio_listen(video->ld, CAPTURE_EVENTS, true);
		ret = lartvio_call(video->ld, lartvio_capture_on);
	}
	if (ret)
		stop(video, VB2_BUF_STATE_QUEUED);
	return ret;
}

static void stop_streaming(struct vb2_queue *queue)
{
	stop(vb2_get_drv_priv(queue), VB2_BUF_STATE_ERROR);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_init = buf_init,
	.buf_cleanup = buf_cleanup,
	.buf_prepare = buf_prepare,
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	.wait_prepare = vb2_ops_wait_prepare,
	.wait_finish = vb2_ops_wait_finish,
};

int lartvio_queue_init(struct lartvio_video *video)
{
	struct vb2_queue *queue = &video->queue;

	queue->type = V4L2_BUF_TYPE_VIDEO_CAPTURE;
	queue->io_modes = VB2_MMAP | VB2_USERPTR | VB2_DMABUF | VB2_READ;
	queue->dev = video->ld->dev;
	queue->drv_priv = video;
	queue->lock = &video->lock;
	queue->ops = &queue_ops;
	queue->mem_ops = &vb2_dma_sg_memops;
	queue->buf_struct_size = sizeof(struct frame);
	queue->gfp_flags = GFP_DMA32;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_SOE;
#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 8, 0)
	queue->min_buffers_needed = 1;
#else
	queue->min_queued_buffers = 1;
#endif
	return vb2_queue_init(queue);
}
