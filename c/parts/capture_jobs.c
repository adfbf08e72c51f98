// SPDX-License-Identifier: MIT OR Apache-2.0
/* Keeps the core supplied with capture jobs, and collects their results. */

static struct lartvio_buffer *oldest_job(const struct lartvio *dev)
{
	return dev->job_repeats ? dev->layer.buffer : dev->capture.waiting.first;
}

/* Of the buffer, if it writes fewer than the layout has; or 0. */
static uint32_t rows_of(const struct lartvio_capture_plan *plan)
{
	return plan->format.size.height < plan->layout.size.height ? plan->format.size.height : 0;
}

/* Finishes the oldest job. */
static void deliver(struct lartvio *dev, uint32_t result, uint32_t ticks)
{
	const struct lartvio_capture_plan *plan = plan_in_force(dev);
	struct lartvio_buffer *buffer = oldest_job(dev);

	buffer->wide = is_wide(dev);
	buffer->rows = rows_of(plan);
	dev->is_in_doubt |= GET(FAULTS0, result) != 0;
	buffer->faults = GET(FAULTS0, result);
	buffer->oddities = GET(ODDITIES0, result);
	buffer->order = order_of(plan, result);
	buffer->time_ns = time_of(dev, GET(TICKS0, ticks));
	count_frame(dev, buffer, GET(SEQUENCE0, result));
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

		read_clock(dev);
		if (was_unlocked(dev, time_of(dev, GET(TICKS0, ticks))))
			result |= PUT(FAULTS0, LARTVIO_FAULT_SIGNAL);
		if (!GET(FAULTS0, result))
			metering = fetch_sums(dev, dev->collected % 2, oldest_job(dev)->statistics);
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
	/* A single-job core has one result, which a second job would overwrite. */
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
		dev->job_repeats = dev->follows = dev->has_followed = dev->has_next = dev->is_in_doubt = false;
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
	uint64_t then_ns;
	uint32_t status;

	poll_capture_halt(dev);
	if (dev->has_next && stream->engine == ENGINE_IDLE) {
		dev->followed_plan = dev->next_plan;
		dev->has_followed = true;
		dev->has_next = false;
		write_capture_plan(dev);
	}
	if (stream->streaming && stream->power == POWER_AWAKE && stream->engine == ENGINE_IDLE) {
		status = peek(dev, LARTVIO_CAPTURE_STATUS);
		dev->collected = GET(CAPTURE_DONE, status);
		dev->last_sequence = GET(CAPTURE_SEQUENCE, status);
		if (!set_switches(dev, BITS_OF(CAPTURE_ENABLE), true))
			stream->engine = ENGINE_RUNNING;
	}
	if (stream->engine != ENGINE_RUNNING)
		return;
	/* As read before the status, so that no frame can have begun unseen. */
	then_ns = time_of(dev, dev->last_ticks);
	status = collect(dev);
	if (stream->engine != ENGINE_RUNNING)
		return;
	submit(dev, GET(CAPTURE_PENDING, status));
	keep_time(dev, then_ns);
	steer_sensor(dev);
	poll_decoder(dev);
}
