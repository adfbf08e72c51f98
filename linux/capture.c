// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The capture side's lifetime. Its source is a chip that we know, or one that the node's input leads to. */

#include <media/v4l2-mc.h>

#include "video.h"

#if LINUX_FROM(6, 6)
#define connection v4l2_async_connection
#else
#define connection v4l2_async_subdev
#endif

static const struct lartvio_source *source_of(u32 kind)
{
	switch (kind) {
	case LARTVIO_SOURCE_KIND_SAA7113:
		return &lartvio_decoder;
	case LARTVIO_SOURCE_KIND_TVP5150:
		return &lartvio_tvp5150;
	case LARTVIO_SOURCE_KIND_ADV7180:
		return &lartvio_adv7180;
	case LARTVIO_SOURCE_KIND_OV7660:
	case LARTVIO_SOURCE_KIND_OV7670:
		return &lartvio_camera;
	case LARTVIO_SOURCE_KIND_RGB:
		return &lartvio_receiver;
	default:
		return &lartvio_analogue;
	}
}

#if IS_ENABLED(CONFIG_MEDIA_CONTROLLER) && IS_REACHABLE(CONFIG_V4L2_ASYNC)

static struct lartvio_video *video_of(struct v4l2_async_notifier *notifier)
{
	return container_of(notifier, struct lartvio_video, remote.notifier);
}

static int chip_has_come(struct v4l2_async_notifier *notifier, struct v4l2_subdev *chip, struct connection *link)
{
	struct lartvio_video *video = video_of(notifier);
	struct fwnode_handle *near = lartvio_endpoint(video->ld, LARTVIO_PORT_IN);
	struct fwnode_handle *far = fwnode_graph_get_remote_endpoint(near);
	int pad = media_entity_get_fwnode_pad(&chip->entity, far, MEDIA_PAD_FL_SOURCE);

	fwnode_handle_put(far);
	fwnode_handle_put(near);
	video->remote.chip = chip;
	video->remote.chip_pad = pad;
	return pad < 0 ? dev_err_probe(video->ld->dev, pad, "%s has no output\n", chip->name) : 0;
}

static int all_have_come(struct v4l2_async_notifier *notifier)
{
	struct lartvio_video *video = video_of(notifier);
	struct lartvio_remote *remote = &video->remote;

	/* The renewal that is on its way will find it. */
	if (video->is_gone)
		return 0;
	remote->pad.flags = MEDIA_PAD_FL_SINK;
	return lartvio_remote_describe(video) ?: media_entity_pads_init(&video->node.entity, 1, &remote->pad) ?:
	       lartvio_video_register(video) ?:
	       media_create_pad_link(&remote->chip->entity, remote->chip_pad, &video->node.entity, 0,
				     MEDIA_LNK_FL_IMMUTABLE | MEDIA_LNK_FL_ENABLED) ?:
	       media_device_register(&remote->media);
}

/* A node cannot be registered twice, so a chip that comes back needs a new one. */
static void chip_goes(struct v4l2_async_notifier *notifier, struct v4l2_subdev *chip, struct connection *link)
{
	struct lartvio_video *video = video_of(notifier);

	lartvio_video_unregister(video);
	if (!video->remote.is_forgotten)
		queue_work(system_freezable_wq, &video->ld->renewal);
}

static const struct v4l2_async_notifier_operations notifier_ops = {
	.bound = chip_has_come,
	.complete = all_have_come,
	.unbind = chip_goes,
};

/* Some chips' drivers take a media device for granted. */
static int await_chip(struct lartvio_video *video)
{
	struct fwnode_handle *endpoint = lartvio_endpoint(video->ld, LARTVIO_PORT_IN);
	struct v4l2_async_notifier *notifier = &video->remote.notifier;
	struct media_device *media = &video->remote.media;
	int ret;

	media->dev = video->ld->dev;
	strscpy(media->model, "lartvio", sizeof(media->model));
	media_device_init(media);
	video->v4l2.mdev = media;
#if LINUX_FROM(6, 6)
	v4l2_async_nf_init(notifier, &video->v4l2);
#else
	v4l2_async_nf_init(notifier);
#endif
	notifier->ops = &notifier_ops;
	ret = PTR_ERR_OR_ZERO(v4l2_async_nf_add_fwnode_remote(notifier, endpoint, struct connection));
	fwnode_handle_put(endpoint);
#if LINUX_FROM(6, 6)
	return ret ?: v4l2_async_nf_register(notifier);
#else
	return ret ?: v4l2_async_nf_register(&video->v4l2, notifier);
#endif
}

static void forget_chip(struct lartvio_video *video)
{
	video->remote.is_forgotten = true;
	v4l2_async_nf_unregister(&video->remote.notifier);
	v4l2_async_nf_cleanup(&video->remote.notifier);
	media_device_unregister(&video->remote.media);
}

static void free_media(struct lartvio_video *video)
{
	media_device_cleanup(&video->remote.media);
}

#else

static int await_chip(struct lartvio_video *video)
{
	return dev_err_probe(video->ld->dev, -ENODEV, "port 0 needs a kernel with MEDIA_CONTROLLER and V4L2_ASYNC\n");
}

static void forget_chip(struct lartvio_video *video) { }
static void free_media(struct lartvio_video *video) { }

#endif

static void free_video(struct v4l2_device *v4l2)
{
	struct lartvio_video *video = container_of(v4l2, struct lartvio_video, v4l2);

	if (video->remote.media.dev)
		free_media(video);
	v4l2_ctrl_handler_free(&video->controls);
	lartvio_put(video->ld);
	kfree(video);
}

static void set_video(struct lartvio_device *ld, struct lartvio_video *video)
{
	lartvio_lock(ld);
	ld->video = video;
	lartvio_unlock(ld);
}

int lartvio_capture_add(struct lartvio_device *ld)
{
	const struct lartvio_source *source = source_of(ld->core.features.source);
	bool is_remote = ld->core.bus.host_drives_source;
	struct lartvio_video *video;
	int ret;

	if (is_remote && (source == &lartvio_receiver || source == &lartvio_analogue))
		return dev_err_probe(ld->dev, -EINVAL, "port 0 needs a design whose source is a decoder or a camera\n");
	video = kzalloc(sizeof(*video), GFP_KERNEL);
	ret = video ? v4l2_device_register(ld->dev, &video->v4l2) : -ENOMEM;
	if (ret) {
		kfree(video);
		return ret;
	}
	kref_get(&ld->ref);
	video->ld = ld;
	video->v4l2.release = free_video;
	video->source = source;
	mutex_init(&video->lock);
	INIT_DELAYED_WORK(&video->watch, lartvio_watch_signal);
	INIT_LIST_HEAD(&video->meta.waiting);
	v4l2_ctrl_handler_init(&video->controls, 5);
	set_video(ld, video);
	ret = is_remote ? await_chip(video) : lartvio_video_register(video);
	if (ret)
		lartvio_capture_remove(ld);
	return ret;
}

void lartvio_capture_remove(struct lartvio_device *ld)
{
	struct lartvio_video *video = ld->video;

	if (!video)
		return;
	/* That unbinds the chip, if it has come. */
	if (video->remote.media.dev)
		forget_chip(video);
	lartvio_video_unregister(video);
	set_video(ld, NULL);
	v4l2_device_unregister(&video->v4l2);
	v4l2_device_put(&video->v4l2);
}
