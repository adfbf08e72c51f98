// SPDX-License-Identifier: MIT OR Apache-2.0
/* Counts frames, and the time in which none came. */

/* A frame time, in the units in which time is counted here. */
#define ONE_FRAME 1024

/* The core numbers frames in 12 bits, and we from stream on. */
static uint32_t frames_between(uint32_t earlier, uint32_t later)
{
	return (later - earlier) & MOST(CAPTURE_SEQUENCE);
}

static void count_lost(struct lartvio *dev, uint32_t frames)
{
	struct lartvio_counters *counters = &dev->capture.counters;

	counters->lost = frames - counters->processed - counters->damaged;
}

static int64_t since_anchor(const struct lartvio *dev, uint64_t ns)
{
	uint64_t period = plan_in_force(dev)->frame_ns;

	if (dev->capture_plan.format.alternate)
		period /= 2;
	ns = ns > dev->anchor.time_ns ? ns - dev->anchor.time_ns : 0;
	return (int64_t)divide(ns * ONE_FRAME, period ? period : 1) + dev->anchor.late;
}

static uint32_t whole_frames(int64_t time)
{
	return time > 0 ? (uint32_t)((uint64_t)time / ONE_FRAME) : 0;
}

/* `begun` frames began in `steps` frame times. They may have been 3% slow. */
static void count_gaps(struct lartvio *dev, uint32_t steps, uint32_t begun)
{
	uint32_t *count = &dev->capture.counters.without_signal, before = dev->anchor.without_signal;

	*count = before + greatest(steps - least(steps, begun + begun / 32), *count - before);
}

/* Gives a frame its position. */
static void place_in_time(struct lartvio *dev, struct lartvio_buffer *buffer)
{
	const struct lartvio_anchor *anchor = &dev->anchor;
	struct lartvio_anchor next = { buffer->time_ns, buffer->sequence, buffer->sequence, 1, 0, 0 };

	if (anchor->over) {
		int64_t elapsed = since_anchor(dev, buffer->time_ns);
		uint32_t begun = buffer->sequence - anchor->sequence, steps = anchor->over;

		next.late = anchor->late;
		/* A source that is a little off speed has still missed nothing. */
		if (begun != 1 || elapsed - anchor->late >= ONE_FRAME * 3 / 2) {
			steps = greatest(whole_frames(elapsed + ONE_FRAME / 2), steps);
			next.late = bounded((int32_t)(elapsed - (int64_t)steps * ONE_FRAME),
					    -ONE_FRAME / 2, ONE_FRAME / 2);
		}
		next.position = anchor->position + steps;
		count_gaps(dev, steps, begun);
		next.without_signal = dev->capture.counters.without_signal;
	}
	buffer->position = next.position;
	/* A damaged frame may have begun at a false sync. */
	if (!buffer->faults || !anchor->over) {
		dev->anchor = next;
		dev->capture.counters.frame_times = next.position + 1;
	}
}

/* Counts a frame that the core numbered `sequence`, and gives it our number and its position. */
static void count_frame(struct lartvio *dev, struct lartvio_buffer *buffer, uint32_t sequence)
{
	struct lartvio_counters *counters = &dev->capture.counters;
	uint32_t passed = dev->begun - frames_between(sequence, dev->last_sequence);
	/* A frame that began just before the core was enabled is caught, but not counted. */
	bool uncounted = passed == dev->passed;

	dev->begun += uncounted;
	dev->passed = passed + uncounted;
	buffer->sequence = dev->passed - 1;
	counters->damaged += buffer->faults != 0;
	counters->processed += !buffer->faults;
	counters->irregular += !buffer->faults && buffer->oddities;
	count_lost(dev, dev->passed);
	place_in_time(dev, buffer);
}

/* Counts the frame times that have gone by since the last good frame. */
static void keep_time(struct lartvio *dev, uint64_t now_ns)
{
	struct lartvio_anchor *anchor = &dev->anchor;
	/* A frame may still be on its way for a little over its time. */
	int32_t excused = (dev->begun != dev->passed) * ONE_FRAME - ONE_FRAME * 2 / 5;

	if (!anchor->over)
		return;
	excused += anchor->late > 0 ? anchor->late : 0;
	anchor->over = greatest(anchor->over, whole_frames(since_anchor(dev, now_ns) - excused));
	dev->capture.counters.frame_times = anchor->position + anchor->over;
	count_gaps(dev, anchor->over, dev->begun - anchor->sequence);
}
