/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The V4L2 capture device. */
#ifndef LARTVIO_VIDEO_H
#define LARTVIO_VIDEO_H

#include <media/media-device.h>
#include <media/v4l2-async.h>
#include <media/v4l2-ctrls.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>

#include "device.h"

/* With three, `read` loses no frame while one is being copied. */
#define LARTVIO_READ_BUFFERS 3

#define LARTVIO_MOST_INPUTS 16
#define LARTVIO_MOST_SENSOR_SIZES 16

#define LARTVIO_BUFFER_IOCTLS \
	.vidioc_reqbufs = vb2_ioctl_reqbufs, \
	.vidioc_create_bufs = vb2_ioctl_create_bufs, \
	.vidioc_prepare_buf = vb2_ioctl_prepare_buf, \
	.vidioc_querybuf = vb2_ioctl_querybuf, \
	.vidioc_qbuf = vb2_ioctl_qbuf, \
	.vidioc_dqbuf = vb2_ioctl_dqbuf, \
	.vidioc_expbuf = vb2_ioctl_expbuf, \
	.vidioc_streamon = vb2_ioctl_streamon, \
	.vidioc_streamoff = vb2_ioctl_streamoff

#define LARTVIO_PIX_FMT_EDGES v4l2_fourcc('L', 'V', 'E', 'D')
#define LARTVIO_META_FMT_SUMS v4l2_fourcc('L', 'V', 'S', 'T')

enum {
	LARTVIO_CID_EDGE_THRESHOLD = V4L2_CID_USER_BASE | 0xf000,
	LARTVIO_CID_EDGE_FILTER,
	LARTVIO_CID_EDGE_PULL,
	LARTVIO_CID_STEER_EXPOSURE,
	LARTVIO_CID_STEER_WHITE_BALANCE,
	LARTVIO_CID_EXPOSURE_TARGET,
};

/* The node for statistics. */
struct lartvio_meta {
	struct video_device node;
	/* Guards the queue. It is taken before the device's lock, which guards `waiting`. */
	struct mutex lock;
	struct vb2_queue queue;
	struct list_head waiting;
};

/* What differs from source to source. Each function may be NULL. */
struct lartvio_source {
	const char *const *inputs;
	unsigned int input_count;
	v4l2_std_id standards;
	/* How long after waking or a change of input its signal may take, and how often to look. */
	unsigned int settling_ms, poll_us;
	/* With the chip awake: adds its controls, and gives the chip its first settings. */
	int (*init)(struct lartvio_video *video);
	/* After a wake-up that has cost the chip its settings. */
	int (*restore)(struct lartvio_video *video);
	/* Before the first format: what only the chip can tell of it. */
	int (*probe)(struct lartvio_video *video, struct lartvio_capture_format *format);
	/* Before it sleeps. */
	void (*rest)(struct lartvio_video *video);
	/* With this, it sends nothing until it is told to. */
	int (*stream)(struct lartvio_video *video, bool on);
	/* It may give a format the raster that suits its size, and must then send that. */
	void (*choose_raster)(struct lartvio_video *video, struct lartvio_capture_format *format);
	int (*set_raster)(struct lartvio_video *video, struct lartvio_capture_format *format);
	int (*set_rate)(struct lartvio_video *video, struct v4l2_fract time);
	/* Gives the interval of that index, at a size that the node has. */
	int (*enum_rate)(struct lartvio_video *video, struct v4l2_frmivalenum *interval);
	int (*set_input)(struct lartvio_video *video, unsigned int input);
	int (*set_standard)(struct lartvio_video *video, v4l2_std_id standard);
	/* Leaves the standards that the signal may be of, and none without a signal. */
	int (*detect)(struct lartvio_video *video, v4l2_std_id *standards);
	/* In place of that, ten times a second, if it would disturb the chip. */
	int (*glance)(struct lartvio_video *video, v4l2_std_id *standards);
};

/* A decoder or a sensor at the far end of the input's endpoint, under its own driver. */
struct lartvio_remote {
	struct v4l2_async_notifier notifier;
	struct media_device media;
	struct media_pad pad;
	struct v4l2_subdev *chip;
	u32 chip_pad;
	bool is_powered, is_forgotten;
	struct lartvio_source source;
	const char *inputs[LARTVIO_MOST_INPUTS];
	u32 routes[LARTVIO_MOST_INPUTS];
	/* A sensor's, of those that the core takes. */
	struct lartvio_size sizes[LARTVIO_MOST_SENSOR_SIZES];
	unsigned int size_count;
};

/* Without a signal it is all zeros. */
struct lartvio_signal {
	v4l2_std_id standards;
	struct lartvio_mode mode;
};

struct lartvio_video {
	struct lartvio_device *ld;
	const struct lartvio_source *source;
	struct v4l2_device v4l2;
	struct video_device node;
	struct v4l2_ctrl_handler controls;

	/* Guards the queue and all below. It is taken before the device's lock. */
	struct mutex lock;
	struct vb2_queue queue;
	bool is_open, is_gone, chip_streams;
	struct lartvio_capture_plan plan;
	struct v4l2_pix_format pix;
	v4l2_std_id standard;
	unsigned int input;
	/* The C driver's count of wake-ups, and when the signal will have had its time. */
	u32 wakes;
	unsigned long settled_at;
	/* It looks at the signal while the node is open: what programs may know of that, and the last look. */
	struct delayed_work watch;
	struct lartvio_signal known, seen;
	bool is_known;
	/* The number of the stream's last frame, and the position of its first. */
	struct {
		bool has_come;
		u32 first, number;
	} last;

	struct lartvio_remote remote;
	struct lartvio_meta meta;
	/* Keyed video, and the file that has turned it on. */
	struct v4l2_window window;
	void *overlay_owner;

	/* Each line is a cluster. The last two are the camera's. */
	struct v4l2_ctrl *edge_threshold, *edge_filter, *edge_pull;
	struct v4l2_ctrl *brightness, *contrast, *saturation, *hflip, *vflip;
	struct v4l2_ctrl *steer_exposure, *steer_white_balance, *exposure_target;
	/* The RGB source's. */
	struct v4l2_dv_timings timings;
	u8 edid[2 * LARTVIO_EDID_BLOCK];
	unsigned int edid_blocks;
};

extern const struct lartvio_source lartvio_decoder, lartvio_analogue, lartvio_camera, lartvio_receiver;
extern const struct lartvio_source lartvio_tvp5150, lartvio_adv7180;

/* signal.c */
int lartvio_video_wake(struct lartvio_video *video);
int lartvio_video_sleep(struct lartvio_video *video);
int lartvio_source_stream(struct lartvio_video *video, bool on);
void lartvio_signal_may_change(struct lartvio_video *video);
void lartvio_signal_is_absent(struct lartvio_video *video);
int lartvio_video_await_signal(struct lartvio_video *video, v4l2_std_id *standards, bool let_go);
void lartvio_watch_signal(struct work_struct *work);

/* video.c */
int lartvio_video_register(struct lartvio_video *video);
void lartvio_video_unregister(struct lartvio_video *video);

/* subdev.c */
int lartvio_remote_describe(struct lartvio_video *video);

/* userptr.c */
struct lartvio_user_frame {
	void *memory;
	size_t bytes;
	struct lartvio_pages *pages;
};

int lartvio_user_frame_init(struct device *dev, struct lartvio_user_frame *frame);
void lartvio_user_frame_give(struct device *dev, struct lartvio_user_frame *frame);
void lartvio_user_frame_take(struct device *dev, struct lartvio_user_frame *frame, bool is_filled);

/* queue.c */
int lartvio_queue_init(struct lartvio_video *video);

/* format.c */
int lartvio_querycap(struct file *file, void *fh, struct v4l2_capability *cap);
void lartvio_format_adjust(struct lartvio_video *video, struct lartvio_capture_format *format);
int lartvio_format_apply(struct lartvio_video *video, struct lartvio_capture_format *format);
int lartvio_format_reset(struct lartvio_video *video, struct lartvio_capture_format *format);
int lartvio_format_commit(struct lartvio_video *video, struct lartvio_capture_format *format);
int lartvio_enum_fmt(struct file *file, void *fh, struct v4l2_fmtdesc *desc);
int lartvio_enum_framesizes(struct file *file, void *fh, struct v4l2_frmsizeenum *sizes);
int lartvio_g_fmt(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_try_fmt(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_s_fmt(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_g_selection(struct file *file, void *fh, struct v4l2_selection *selection);
int lartvio_s_selection(struct file *file, void *fh, struct v4l2_selection *selection);
int lartvio_g_parm(struct file *file, void *fh, struct v4l2_streamparm *parm);
int lartvio_s_parm(struct file *file, void *fh, struct v4l2_streamparm *parm);
int lartvio_enum_frameintervals(struct file *file, void *fh, struct v4l2_frmivalenum *interval);

/* decoder.c */
void lartvio_add_picture_controls(struct lartvio_video *video, const struct v4l2_ctrl_ops *ops);

/* edges.c */
void lartvio_edges_init(struct lartvio_video *video);

/* statistics.c */
int lartvio_meta_add(struct lartvio_video *video);
void lartvio_meta_deliver(struct lartvio_meta *meta, const struct vb2_v4l2_buffer *frame,
			  const struct lartvio_statistics *statistics);

/* overlay.c */
void lartvio_overlay_stop(struct lartvio_video *video);
int lartvio_overlay(struct file *file, void *fh, unsigned int on);
int lartvio_g_window(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_try_window(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_s_window(struct file *file, void *fh, struct v4l2_format *fmt);
int lartvio_g_fbuf(struct file *file, void *fh, struct v4l2_framebuffer *screen);
int lartvio_s_fbuf(struct file *file, void *fh, const struct v4l2_framebuffer *screen);

/* receiver.c */
int lartvio_g_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_s_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_query_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_enum_dv_timings(struct file *file, void *fh, struct v4l2_enum_dv_timings *timings);
int lartvio_dv_timings_cap(struct file *file, void *fh, struct v4l2_dv_timings_cap *cap);
int lartvio_g_edid(struct file *file, void *fh, struct v4l2_edid *edid);
int lartvio_s_edid(struct file *file, void *fh, struct v4l2_edid *edid);

#endif
