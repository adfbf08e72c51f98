// SPDX-License-Identifier: GPL-2.0 OR MIT
/* Wakes the source, waits for its signal, and tells programs when that changes. */

#include <linux/delay.h>
#include <linux/sched/signal.h>
#include <media/v4l2-event.h>

#include "video.h"

#define WATCH_MS 100

/* After a wake-up or a change of input. What comes of that is no news. */
void lartvio_signal_may_change(struct lartvio_video *video)
{
	video->settled_at = jiffies + msecs_to_jiffies(video->source->settling_ms);
	video->is_known = false;
}

/* A program has been told so, and may now wait for the event. */
void lartvio_signal_is_absent(struct lartvio_video *video)
{
	video->known = (struct lartvio_signal){};
	video->seen = video->known;
	video->is_known = true;
}

static bool is_settling(struct lartvio_video *video)
{
	return time_in_range(jiffies, video->settled_at - msecs_to_jiffies(video->source->settling_ms), video->settled_at);
}

static void watch_again(struct lartvio_video *video)
{
	queue_delayed_work(system_freezable_wq, &video->watch, msecs_to_jiffies(WATCH_MS));
}

/* It also brings the chip back after a reset of the core. */
int lartvio_video_wake(struct lartvio_video *video)
{
	struct lartvio_device *ld = video->ld;
	int ret;

	if (video->is_gone)
		return -ENODEV;
	ret = lartvio_call(ld, lartvio_wake_capture);
	if (!ret && video->is_open)
		watch_again(video);
	if (ret || video->wakes == ld->core.wakes)
		return ret;
	if (video->source->restore)
		ret = video->source->restore(video);
	if (!ret)
		video->wakes = ld->core.wakes;
	lartvio_signal_may_change(video);
	return ret;
}

int lartvio_source_stream(struct lartvio_video *video, bool on)
{
	int ret = video->source->stream && video->chip_streams != on ? video->source->stream(video, on) : 0;

	video->chip_streams = on && !ret;
	return ret;
}

/* A stream that is on keeps its buffers. */
int lartvio_video_sleep(struct lartvio_video *video)
{
	int ret = lartvio_call(video->ld, lartvio_sleep_capture);

	if (ret)
		return ret;
	lartvio_source_stream(video, false);
	if (video->source->rest)
		video->source->rest(video);
	return 0;
}

static int look(struct lartvio_video *video, int (*ask)(struct lartvio_video *video, v4l2_std_id *standards),
		v4l2_std_id *standards)
{
	int ret;

	*standards = V4L2_STD_ALL;
	ret = ask ? ask(video, standards) : 0;
	/* The chip's word counts only if its clock and its lines reach the core. */
	if (*standards && (video->chip_streams || !video->source->stream)) {
		if (!lartvio_has_signal(lartvio_lock(video->ld)))
			*standards = V4L2_STD_UNKNOWN;
		lartvio_unlock(video->ld);
	}
	return ret;
}

/*
 * A source that has just woken gets its time. Without a signal, no standard is left.
 * With `let_go`, others may have the node's lock meanwhile.
 */
int lartvio_video_await_signal(struct lartvio_video *video, v4l2_std_id *standards, bool let_go)
{
	for (;;) {
		int ret = lartvio_video_wake(video);
		bool last_look = !is_settling(video);

		if (!ret)
			ret = look(video, video->source->detect, standards);
		if (ret || *standards)
			return ret;
		if (last_look)
			break;
		if (signal_pending(current))
			return -ERESTARTSYS;
		if (let_go)
			mutex_unlock(&video->lock);
		fsleep(video->source->poll_us);
		if (let_go)
			mutex_lock(&video->lock);
	}
	lartvio_signal_is_absent(video);
	return 0;
}

static bool is_same_axis(const struct lartvio_axis *a, const struct lartvio_axis *b)
{
	return a->active == b->active && a->front == b->front && a->sync == b->sync && a->back == b->back;
}

static bool is_same_signal(const struct lartvio_signal *a, const struct lartvio_signal *b)
{
	return a->standards == b->standards && a->mode.interlaced == b->mode.interlaced &&
	       is_same_axis(&a->mode.across, &b->mode.across) && is_same_axis(&a->mode.down, &b->mode.down) &&
	       abs((s64)a->mode.pixel_hz - b->mode.pixel_hz) <= a->mode.pixel_hz / 100;
}

/* A change must last for two looks, so that a tape's dropout is none. */
static void compare(struct lartvio_video *video, const struct lartvio_signal *now)
{
	const struct v4l2_event change = {
		.type = V4L2_EVENT_SOURCE_CHANGE,
		.id = video->input,
		.u.src_change.changes = V4L2_EVENT_SRC_CH_RESOLUTION,
	};
	bool is_steady = is_same_signal(now, &video->seen);

	video->seen = *now;
	if (!is_steady || (!video->is_known && !now->standards && is_settling(video)))
		return;
	if (video->is_known && !is_same_signal(now, &video->known))
		v4l2_event_queue(&video->node, &change);
	video->known = *now;
	video->is_known = true;
}

void lartvio_watch_signal(struct work_struct *work)
{
	struct lartvio_video *video = container_of(to_delayed_work(work), struct lartvio_video, watch);
	struct lartvio_signal now = {};
	struct lartvio *core;
	int ret;

	mutex_lock(&video->lock);
	if (video->is_open && !video->is_gone) {
		ret = look(video, video->source->glance ?: video->source->detect, &now.standards);
		core = lartvio_lock(video->ld);
		/* The core's clock must be read before it wraps, also while no frame comes. */
		lartvio_now_ns(core);
		if (!lartvio_last_mode(core, &now.mode))
			now.mode = (struct lartvio_mode){};
		lartvio_unlock(video->ld);
		if (!ret)
			compare(video, &now);
		watch_again(video);
	}
	mutex_unlock(&video->lock);
}
