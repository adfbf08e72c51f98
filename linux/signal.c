// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Wakes the source, and waits for its signal. */

#include <linux/delay.h>
#include <linux/sched/signal.h>

#include "video.h"

/* It also brings the chip back after a reset of the core. */
int lartvio_video_wake(struct lartvio_video *video)
{
	struct lartvio_device *ld = video->ld;
	int ret;

	if (video->is_gone)
		return -ENODEV;
	ret = lartvio_call(ld, lartvio_wake_capture);
	if (ret || video->wakes == ld->core.wakes)
		return ret;
	if (video->source->restore)
		ret = video->source->restore(video);
	if (!ret)
		video->wakes = ld->core.wakes;
	video->settled_at = jiffies + msecs_to_jiffies(video->source->settling_ms);
	return ret;
}

/* A source that has just woken gets its time. Without a signal, no standard is left. */
int lartvio_video_await_signal(struct lartvio_video *video, v4l2_std_id *standards)
{
	const struct lartvio_source *source = video->source;
	int ret = lartvio_video_wake(video);

	while (!ret) {
		bool last_look = !time_in_range(jiffies, video->settled_at -
						msecs_to_jiffies(source->settling_ms), video->settled_at);

		*standards = V4L2_STD_ALL;
		if (source->detect)
			ret = source->detect(video, standards);
		/* The chip's word counts only if its clock and its lines reach the core. */
		if (*standards) {
			if (!lartvio_has_signal(lartvio_lock(video->ld)))
				*standards = V4L2_STD_UNKNOWN;
			lartvio_unlock(video->ld);
		}
		if (ret || *standards || last_look)
			break;
		if (signal_pending(current))
			return -ERESTARTSYS;
		fsleep(source->poll_us);
	}
	return ret;
}
