/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* The V4L2 capture device. */
#ifndef LARTVIO_VIDEO_H
#define LARTVIO_VIDEO_H

#include <media/v4l2-ctrls.h>
#include <media/v4l2-dev.h>
#include <media/v4l2-device.h>
#include <media/v4l2-ioctl.h>
#include <media/videobuf2-v4l2.h>

#include "device.h"

/* With three, `read` loses no frame while one is being copied. */
#define LARTVIO_READ_BUFFERS 3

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
	int (*set_input)(struct lartvio_video *video, unsigned int input);
	int (*set_standard)(struct lartvio_video *video, v4l2_std_id standard);
	/* Leaves the standards that the signal may be of, and none without a signal. */
	int (*detect)(struct lartvio_video *video, v4l2_std_id *standards);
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
	bool is_gone;
	struct lartvio_capture_plan plan;
	struct v4l2_pix_format pix;
	v4l2_std_id standard;
	unsigned int input;
	/* The C driver's count of wake-ups, and when the signal will have had its time. */
	u32 wakes;
	unsigned long settled_at;
	/* The stream's last frame, by the C driver's count and time, and by ours. */
	struct {
		bool has_come, raster_was_wrong;
		u32 sequence, number;
		u64 time_ns;
	} last;

	/* The camera's, as one cluster. */
	struct v4l2_ctrl *brightness, *contrast, *saturation, *hflip, *vflip;
	/* The RGB source's. */
	struct v4l2_dv_timings timings;
	u8 edid[2 * LARTVIO_EDID_BLOCK];
	unsigned int edid_blocks;
};

extern const struct lartvio_source lartvio_decoder, lartvio_camera, lartvio_receiver;

/* video.c */
int lartvio_video_wake(struct lartvio_video *video);
int lartvio_video_await_signal(struct lartvio_video *video, v4l2_std_id *standards);

/* queue.c */
int lartvio_queue_init(struct lartvio_video *video);

/* format.c */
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

/* camera.c */
int lartvio_s_parm(struct file *file, void *fh, struct v4l2_streamparm *parm);
int lartvio_enum_frameintervals(struct file *file, void *fh, struct v4l2_frmivalenum *interval);

/* receiver.c */
int lartvio_g_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_s_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_query_dv_timings(struct file *file, void *fh, struct v4l2_dv_timings *timings);
int lartvio_enum_dv_timings(struct file *file, void *fh, struct v4l2_enum_dv_timings *timings);
int lartvio_dv_timings_cap(struct file *file, void *fh, struct v4l2_dv_timings_cap *cap);
int lartvio_g_edid(struct file *file, void *fh, struct v4l2_edid *edid);
int lartvio_s_edid(struct file *file, void *fh, struct v4l2_edid *edid);

#endif
