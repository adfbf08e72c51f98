// SPDX-License-Identifier: MIT OR Apache-2.0
/* The capture queue: it keeps the core supplied with jobs, and collects their results. */

/* For the source's logic to be rid of what it began under the old settings. */
#define SETTLING_US 1000u

static uint32_t frames_between(uint32_t earlier, uint32_t later)
{
	return (later - earlier) & MOST(CAPTURE_SEQUENCE);
}

static void count_lost(struct lartvio *dev, uint32_t frames)
{
	struct lartvio_counters *counters = &dev->capture.counters;

	counters->lost = frames - counters->processed - counters->damaged;
}

static struct lartvio_buffer *oldest_job(const struct lartvio *dev)
{
	return dev->job_repeats ? dev->layer.buffer : dev->capture.waiting.first;
}

/* Finishes the oldest job. The core numbers frames in 12 bits, and we from stream on. */
static void deliver(struct lartvio *dev, uint32_t result, uint32_t ticks)
{
	struct lartvio_buffer *buffer = oldest_job(dev);
	uint32_t passed = dev->begun - frames_between(GET(SEQUENCE0, result), dev->last_sequence);
	/* A frame that began just before the core was enabled is caught, but not counted. */
	bool uncounted = passed == dev->passed;

	dev->begun += uncounted;
	dev->passed = passed + uncounted;
	buffer->sequence = dev->passed - 1;
	buffer->faults = GET(FAULTS0, result);
	buffer->oddities = GET(ODDITIES0, result);
	buffer->order = order_of(&dev->capture_plan, result);
	buffer->time_ns = time_of(dev, GET(TICKS0, ticks));
	dev->capture.counters.damaged += buffer->faults != 0;
	dev->capture.counters.processed += !buffer->faults;
	count_lost(dev, dev->passed);
	if (dev->job_repeats)
		return;
	dev->submitted--;
	push(&dev->capture.done, pop(&dev->capture.waiting));
}

/* Takes the results that are there, and gives the CAPTURE_STATUS that told of them. */
static uint32_t collect(struct lartvio *dev)
{
	uint32_t status = peek(dev, LARTVIO_CAPTURE_STATUS);

	if (notice_reset(dev) || dev->capture.power != POWER_AWAKE)
		return status;
	dev->begun += frames_between(dev->last_sequence, GET(CAPTURE_SEQUENCE, status));
	dev->last_sequence = GET(CAPTURE_SEQUENCE, status);
	/* Any number of a repeating job's frames may have gone by unattended. */
	if (dev->job_repeats && dev->collected != GET(CAPTURE_DONE, status))
		dev->collected = (GET(CAPTURE_DONE, status) - 1) & MOST(CAPTURE_DONE);
	while (dev->submitted && dev->collected != GET(CAPTURE_DONE, status)) {
		uint32_t slot = dev->collected % 2 * (LARTVIO_RESULT1 - LARTVIO_RESULT0);
		uint32_t result = peek(dev, LARTVIO_RESULT0 + slot);
		uint32_t ticks = peek(dev, LARTVIO_RESULT0_TIME + slot);
		bool stopped = dev->capture.engine == ENGINE_DRAINING &&
			       (GET(FAULTS0, result) & LARTVIO_FAULT_STOPPED);
		struct metering metering = { .blocks = 0 };

		if (!GET(FAULTS0, result))
			metering = fetch_sums(dev, dev->collected % 2, oldest_job(dev)->statistics);
		read_clock(dev);
		/* A result that a reset has cleared would read as a good one. */
		if (stopped || notice_reset(dev) || !dev->submitted)
			break;
		dev->collected = (dev->collected + 1) & MOST(CAPTURE_DONE);
		deliver(dev, result, ticks);
		if (metering.blocks)
			observe(dev, &metering, time_of(dev, GET(TICKS0, ticks)));
	}
	return status;
}

static void submit(struct lartvio *dev, bool is_pending)
{
	/* A lean core has one result, which a second job would overwrite. */
	uint32_t most_jobs = dev->features.lean || dev->job_repeats ? 1 : 2;

	if (!dev->submitted)
		count_lost(dev, dev->begun);
	/* An idle core takes a job at once, so there may be room for a second. */
	while (!is_pending && dev->submitted < most_jobs) {
		struct lartvio_buffer *buffer = oldest_job(dev);

		if (dev->submitted)
			buffer = buffer->next;
		if (!buffer)
			return;
		write_capture_job(dev, buffer);
		poke(dev, LARTVIO_CAPTURE_COMMAND, BITS_OF(CAPTURE_QUEUE));
		dev->submitted++;
		delay(dev, 1000);
		is_pending = is_busy(dev, BITS_OF(CAPTURE_PENDING));
	}
}

/* Completes a stop that is under way, if memory has let it end. */
static void poll_capture_halt(struct lartvio *dev)
{
	if (dev->capture.engine == ENGINE_DRAINING && !is_busy(dev, BITS_OF(CAPTURE_BUSY))) {
		collect(dev);
		dev->capture.engine = ENGINE_IDLE;
		dev->submitted = 0;
	}
	if (dev->capture.engine == ENGINE_IDLE && !dev->capture.streaming)
		dev->job_repeats = false;
}

static enum lartvio_error await_capture_halt(struct lartvio *dev)
{
	if (dev->capture.engine == ENGINE_DRAINING)
		TRY(await_idle(dev, BITS_OF(CAPTURE_BUSY)));
	poll_capture_halt(dev);
	return LARTVIO_OK;
}

static void service_capture(struct lartvio *dev)
{
	struct lartvio_stream *stream = &dev->capture;
	uint32_t status;

	poll_capture_halt(dev);
	if (stream->streaming && stream->power == POWER_AWAKE && stream->engine == ENGINE_IDLE) {
		status = peek(dev, LARTVIO_CAPTURE_STATUS);
		dev->collected = GET(CAPTURE_DONE, status);
		dev->last_sequence = GET(CAPTURE_SEQUENCE, status);
		if (!set_switches(dev, BITS_OF(CAPTURE_ENABLE), true))
			stream->engine = ENGINE_RUNNING;
	}
	if (stream->engine != ENGINE_RUNNING)
		return;
	status = collect(dev);
	if (stream->engine != ENGINE_RUNNING)
		return;
	submit(dev, GET(CAPTURE_PENDING, status));
	steer_sensor(dev);
}

enum lartvio_error lartvio_wake_capture(struct lartvio *dev)
{
	enum lartvio_error error;

	TRY(need_source(dev));
	notice_reset(dev);
	if (dev->capture.power != POWER_AWAKE) {
		TRY(await_capture_halt(dev));
		write_capture_plan(dev);
		error = start_source(dev);
		if (error) {
			stop_source(dev);
			return error;
		}
		dev->capture.power = POWER_AWAKE;
		dev->wakes++;
	} else if (dev->chip_is_stale) {
		TRY(update_chip(dev));
	}
	service_capture(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_sleep_capture(struct lartvio *dev)
{
	begin_halt(dev, &dev->capture, BITS_OF(CAPTURE_ENABLE));
	TRY(await_capture_halt(dev));
	stop_source(dev);
	dev->capture.power = POWER_ASLEEP;
	return LARTVIO_OK;
}

enum lartvio_error lartvio_set_capture_format(struct lartvio *dev,
					      const struct lartvio_capture_format *format,
					      struct lartvio_layout *layout)
{
	struct lartvio_capture_plan plan;

	if (dev->capture.streaming || dev->capture.waiting.first || dev->capture.done.first)
		return fail(dev, LARTVIO_E_STATE, "stop the stream and take its buffers back first");
	TRY(lartvio_try_capture_format(dev, format, &plan));
	dev->capture_plan = plan;
	dev->capture.has_format = true;
	if (layout)
		*layout = plan.layout;
	return LARTVIO_OK;
}

static enum lartvio_error need_format(struct lartvio *dev, const struct lartvio_stream *stream)
{
	return stream->has_format ? LARTVIO_OK : fail(dev, LARTVIO_E_STATE, "set a format first");
}

enum lartvio_error lartvio_queue_capture(struct lartvio *dev, struct lartvio_buffer *buffer)
{
	TRY(need_format(dev, &dev->capture));
	if (dev->job_repeats)
		return fail(dev, LARTVIO_E_STATE, "keyed video is on");
	TRY(check_buffer(dev, buffer, dev->capture_plan.layout.bytes));
	TRY(check_waits(dev, &dev->capture_plan.load, buffer->paged));
	push(&dev->capture.waiting, buffer);
	service_capture(dev);
	return LARTVIO_OK;
}

/* All of turning the stream on that may wait or fail. */
static enum lartvio_error prepare_capture(struct lartvio *dev)
{
	if (dev->capture.power == POWER_AWAKE) {
		write_capture_plan(dev);
		if (dev->features.source != LARTVIO_SOURCE_KIND_SAA7113) {
			TRY(tell_chip(dev));
			pause_us(dev, SETTLING_US);
		}
	}
	TRY(lartvio_wake_capture(dev));
	/* After the waits, in which the display may have been turned on. */
	return check_load(dev, &dev->capture_plan.load, &dev->display_plan.load, dev->display.streaming);
}

static void begin_stream(struct lartvio *dev)
{
	static const struct lartvio_counters none;

	dev->capture.counters = none;
	dev->begun = 0;
	dev->passed = 0;
	dev->capture.streaming = true;
	service_capture(dev);
}

enum lartvio_error lartvio_capture_on(struct lartvio *dev)
{
	TRY(need_format(dev, &dev->capture));
	notice_reset(dev);
	TRY(await_capture_halt(dev));
	if (dev->capture.streaming)
		return lartvio_wake_capture(dev);
	TRY(prepare_capture(dev));
	begin_stream(dev);
	return LARTVIO_OK;
}

static enum lartvio_error end_stream(struct lartvio *dev)
{
	dev->capture.streaming = false;
	begin_halt(dev, &dev->capture, BITS_OF(CAPTURE_ENABLE));
	return await_capture_halt(dev);
}

struct lartvio_buffer *lartvio_take_capture(struct lartvio *dev)
{
	poll_capture_halt(dev);
	return hand_back(&dev->capture.done);
}

struct lartvio_buffer *lartvio_reclaim_capture(struct lartvio *dev)
{
	poll_capture_halt(dev);
	if (dev->capture.streaming || dev->capture.engine != ENGINE_IDLE)
		return NULL;
	return hand_back(&dev->capture.waiting);
}

enum lartvio_error lartvio_dequeue_capture(struct lartvio *dev, uint32_t timeout_us,
					   struct lartvio_buffer **buffer)
{
	lartvio_service(dev);
	for (;;) {
		*buffer = lartvio_take_capture(dev);
		if (*buffer)
			return LARTVIO_OK;
		if (!dev->capture.streaming)
			return fail(dev, LARTVIO_E_STATE, "the stream is off");
		TRY(check_awake(dev, &dev->capture));
		if (!dev->capture.waiting.first)
			return fail(dev, LARTVIO_E_STATE, "no buffer is queued");
		if (!timeout_us)
			return why_no_frame(dev);
		timeout_us = await_event(dev, timeout_us);
	}
}
