// SPDX-License-Identifier: GPL-2.0 OR MIT
/* videobuf2's queue, on the C driver's. */

#include <linux/math64.h>
#include <media/videobuf2-dma-sg.h>
#include <media/videobuf2-vmalloc.h>

#include "video.h"

#define CAPTURE_EVENTS (LARTVIO_EVENT_CAPTURE_START | LARTVIO_EVENT_CAPTURE_END)

struct frame {
	struct vb2_v4l2_buffer vb;
	struct lartvio_buffer buffer;
	/* USERPTR has the second, and the other kinds the first. */
	struct lartvio_table table;
	struct lartvio_user_frame user;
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
	if (vb2_fileio_is_active(queue)) {
		/* The reader could not tell the fields apart. */
		if (video->pix.field == V4L2_FIELD_ALTERNATE)
			return -EINVAL;
		*buffers = LARTVIO_READ_BUFFERS;
	}
	/* For USERPTR, those only pin the pages. All of a queue's buffers are of one kind. */
	queue->mem_ops = queue->memory == VB2_MEMORY_USERPTR ? &vb2_vmalloc_memops : &vb2_dma_sg_memops;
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
	struct frame *frame = frame_of(vb);

	if (vb->memory != VB2_MEMORY_USERPTR)
		return lartvio_table_alloc(video->ld->dev, &frame->table, video->pix.sizeimage);
	frame->user = (struct lartvio_user_frame){ vb2_plane_vaddr(vb, 0), video->pix.sizeimage };
	return lartvio_user_frame_init(video->ld->dev, &frame->user);
}

static void buf_cleanup(struct vb2_buffer *vb)
{
	struct frame *frame = frame_of(vb);

	lartvio_table_free(vb->vb2_queue->dev, &frame->table);
	if (frame->user.pages)
		lartvio_pages_free(vb->vb2_queue->dev, frame->user.pages);
	frame->user.pages = NULL;
}

/* Each time, since a DMABUF may have moved. */
static int buf_prepare(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);
	struct frame *frame = frame_of(vb);
	struct device *dev = video->ld->dev;
	int ret;

	if (vb2_plane_size(vb, 0) < video->pix.sizeimage)
		return -EINVAL;
	vb2_set_plane_payload(vb, 0, video->pix.sizeimage);
	if (frame->user.pages) {
		lartvio_user_frame_give(dev, &frame->user);
		frame->buffer = frame->user.pages->buffer;
		return 0;
	}
	ret = lartvio_table_fill(dev, &frame->table, vb2_dma_sg_plane_desc(vb, 0), video->pix.sizeimage, &frame->buffer);
	return lartvio_explain_range(dev, ret);
}

static void buf_finish(struct vb2_buffer *vb)
{
	struct frame *frame = frame_of(vb);

	if (frame->user.pages)
		lartvio_user_frame_take(vb->vb2_queue->dev, &frame->user, vb2_start_streaming_called(vb->vb2_queue));
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);
	struct frame *frame = frame_of(vb);

	frame->buffer.statistics = &frame->statistics;
	if (lartvio_call(video->ld, lartvio_queue_capture, &frame->buffer))
		vb2_buffer_done(vb, VB2_BUF_STATE_ERROR);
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
	lartvio_source_stream(video, false);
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
	ret = lartvio_video_wake(video) ?: lartvio_source_stream(video, true) ?:
	      lartvio_video_await_signal(video, &found, false);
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
	.buf_finish = buf_finish,
	.buf_queue = buf_queue,
	.start_streaming = start_streaming,
	.stop_streaming = stop_streaming,
	VB2_WAIT_OPS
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
	/* A program may draw on a frame, and then show it. */
	queue->bidirectional = true;
	queue->gfp_flags = GFP_DMA32;
	queue->timestamp_flags = V4L2_BUF_FLAG_TIMESTAMP_MONOTONIC | V4L2_BUF_FLAG_TSTAMP_SRC_SOE;
#if !LINUX_FROM(6, 8)
	queue->min_buffers_needed = 1;
#else
	queue->min_queued_buffers = 1;
#endif
	return vb2_queue_init(queue);
}
