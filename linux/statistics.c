// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The metadata node. Each buffer is a struct lartvio_statistics, with its frame's number and time. */

#include <linux/module.h>
#include <media/videobuf2-vmalloc.h>

#include "video.h"

struct sums {
	struct vb2_v4l2_buffer vb;
	struct list_head link;
};

/* Under the device's lock. */
void lartvio_meta_deliver(struct lartvio_meta *meta, const struct vb2_v4l2_buffer *frame,
			  const struct lartvio_statistics *statistics)
{
	struct sums *sums = list_first_entry_or_null(&meta->waiting, struct sums, link);

	if (!sums)
		return;
	list_del(&sums->link);
	memcpy(vb2_plane_vaddr(&sums->vb.vb2_buf, 0), statistics, sizeof(*statistics));
	sums->vb.vb2_buf.timestamp = frame->vb2_buf.timestamp;
	sums->vb.sequence = frame->sequence;
	sums->vb.field = frame->field;
	vb2_buffer_done(&sums->vb.vb2_buf, VB2_BUF_STATE_DONE);
}

static int queue_setup(struct vb2_queue *queue, unsigned int *buffers, unsigned int *planes,
		       unsigned int sizes[], struct device *alloc_devs[])
{
	if (*planes)
		return *planes != 1 || sizes[0] < sizeof(struct lartvio_statistics) ? -EINVAL : 0;
	*planes = 1;
	sizes[0] = sizeof(struct lartvio_statistics);
	return 0;
}

static int buf_prepare(struct vb2_buffer *vb)
{
	vb2_set_plane_payload(vb, 0, sizeof(struct lartvio_statistics));
	return 0;
}

static void buf_queue(struct vb2_buffer *vb)
{
	struct lartvio_video *video = vb2_get_drv_priv(vb->vb2_queue);

	lartvio_lock(video->ld);
	list_add_tail(&container_of(to_vb2_v4l2_buffer(vb), struct sums, vb)->link, &video->meta.waiting);
	lartvio_unlock(video->ld);
}

static void stop_streaming(struct vb2_queue *queue)
{
	struct lartvio_video *video = vb2_get_drv_priv(queue);
	struct sums *sums, *next;

	lartvio_lock(video->ld);
	list_for_each_entry_safe(sums, next, &video->meta.waiting, link) {
		list_del(&sums->link);
		vb2_buffer_done(&sums->vb.vb2_buf, VB2_BUF_STATE_ERROR);
	}
	lartvio_unlock(video->ld);
}

static const struct vb2_ops queue_ops = {
	.queue_setup = queue_setup,
	.buf_prepare = buf_prepare,
	.buf_queue = buf_queue,
	.stop_streaming = stop_streaming,
	VB2_WAIT_OPS
};

static int enum_fmt(struct file *file, void *fh, struct v4l2_fmtdesc *desc)
{
	if (desc->index)
		return -EINVAL;
	desc->pixelformat = LARTVIO_META_FMT_SUMS;
	strscpy(desc->description, "lartvio Block Sums", sizeof(desc->description));
	return 0;
}

static int only_fmt(struct file *file, void *fh, struct v4l2_format *fmt)
{
	fmt->fmt.meta.dataformat = LARTVIO_META_FMT_SUMS;
	fmt->fmt.meta.buffersize = sizeof(struct lartvio_statistics);
	return 0;
}

/* A capture node must have an input. */
static int enum_input(struct file *file, void *fh, struct v4l2_input *input)
{
	if (input->index)
		return -EINVAL;
	strscpy(input->name, "Captured frames", sizeof(input->name));
	input->type = V4L2_INPUT_TYPE_CAMERA;
	return 0;
}

static int g_input(struct file *file, void *fh, unsigned int *input)
{
	*input = 0;
	return 0;
}

static int s_input(struct file *file, void *fh, unsigned int input)
{
	return input ? -EINVAL : 0;
}

static const struct v4l2_ioctl_ops ioctl_ops = {
	.vidioc_querycap = lartvio_querycap,
	.vidioc_enum_input = enum_input,
	.vidioc_g_input = g_input,
	.vidioc_s_input = s_input,
	.vidioc_enum_fmt_meta_cap = enum_fmt,
	.vidioc_g_fmt_meta_cap = only_fmt,
	.vidioc_try_fmt_meta_cap = only_fmt,
	.vidioc_s_fmt_meta_cap = only_fmt,
	LARTVIO_BUFFER_IOCTLS,
};

static const struct v4l2_file_operations file_ops = {
	.owner = THIS_MODULE,
	.open = v4l2_fh_open,
	.release = vb2_fop_release,
	.unlocked_ioctl = video_ioctl2,
	.poll = vb2_fop_poll,
	.mmap = vb2_fop_mmap,
};

int lartvio_meta_add(struct lartvio_video *video)
{
	struct lartvio_meta *meta = &video->meta;
	struct vb2_queue *queue = &meta->queue;
	struct video_device *node = &meta->node;

	if (!video->ld->core.features.statistics)
		return 0;
	mutex_init(&meta->lock);
	queue->type = V4L2_BUF_TYPE_META_CAPTURE;
	queue->io_modes = VB2_MMAP;
	queue->drv_priv = video;
	queue->lock = &meta->lock;
	queue->ops = &queue_ops;
	queue->mem_ops = &vb2_vmalloc_memops;
	queue->buf_struct_size = sizeof(struct sums);
	queue->timestamp_flags = video->queue.timestamp_flags;

	strscpy(node->name, "lartvio statistics", sizeof(node->name));
	node->fops = &file_ops;
	node->ioctl_ops = &ioctl_ops;
	node->release = video_device_release_empty;
	node->v4l2_dev = &video->v4l2;
	node->queue = queue;
	node->lock = &meta->lock;
	node->device_caps = V4L2_CAP_META_CAPTURE | V4L2_CAP_STREAMING;
	video_set_drvdata(node, video);
	return vb2_queue_init(queue) ?: video_register_device(node, VFL_TYPE_VIDEO, -1);
}
