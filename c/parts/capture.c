// SPDX-License-Identifier: MIT OR Apache-2.0
/* The capture queue, its stream, and waiting for a signal. */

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

/* Lets no finished frame pass for one of a new format. */
static void forget_frames(struct lartvio *dev, const struct lartvio_capture_plan *plan)
{
	uint32_t left;

	for (left = length_of(&dev->capture.done); left; left--) {
		struct lartvio_buffer *buffer = pop(&dev->capture.done);
		bool fits = !check_use(dev, buffer, &plan->layout, &plan->load);

		buffer->faults = LARTVIO_FAULT_SETTINGS;
		push(fits ? &dev->capture.waiting : &dev->capture.done, buffer);
	}
}

enum lartvio_error lartvio_set_capture_format(struct lartvio *dev,
					      const struct lartvio_capture_format *format,
					      struct lartvio_layout *layout)
{
	struct lartvio_capture_plan plan;

	if (dev->capture.streaming)
		return fail(dev, LARTVIO_E_STATE, "stop the stream first");
	TRY(lartvio_try_capture_format(dev, format, &plan));
	TRY(await_capture_halt(dev));
	TRY(check_waiting(dev, &dev->capture, &plan.layout, &plan.load));
	if (!is_same_capture(&dev->capture_plan.format, &plan.format))
		forget_frames(dev, &plan);
	dev->capture_plan = plan;
	dev->capture.has_format = true;
	if (layout)
		*layout = plan.layout;
	return LARTVIO_OK;
}

enum lartvio_error lartvio_queue_capture(struct lartvio *dev, struct lartvio_buffer *buffer)
{
	TRY(need_format(dev, &dev->capture));
	poll_capture_halt(dev);
	if (dev->job_repeats)
		return fail(dev, LARTVIO_E_STATE, "keyed video is on");
	TRY(check_room(dev, &dev->capture, buffer));
	TRY(check_use(dev, buffer, &dev->capture_plan.layout, &dev->capture_plan.load));
	push(&dev->capture.waiting, buffer);
	service_capture(dev);
	return LARTVIO_OK;
}

static enum lartvio_error check_capture_load(struct lartvio *dev)
{
	struct lartvio_load other = load_with_layer(dev, &dev->display_plan);

	return check_load(dev, &dev->capture_plan.load, &other, dev->display.streaming);
}

/* All of turning the stream on that may wait or fail. */
static enum lartvio_error prepare_capture(struct lartvio *dev)
{
	TRY(check_capture_load(dev));
	if (dev->capture.power == POWER_AWAKE) {
		write_capture_plan(dev);
		if (!decoder_of(dev)) {
			TRY(tell_chip(dev));
			pause_us(dev, SETTLING_US);
		}
	}
	TRY(lartvio_wake_capture(dev));
	/* During the waits the display may have been turned on. */
	return check_capture_load(dev);
}

static void begin_stream(struct lartvio *dev)
{
	static const struct lartvio_counters none;

	dev->capture.counters = none;
	dev->begun = 0;
	dev->passed = 0;
	dev->anchor.over = 0;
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

enum lartvio_error lartvio_measure_mode(struct lartvio *dev, uint32_t timeout_us,
					struct lartvio_mode *mode)
{
	struct lartvio_mode last = { 0 };
	uint32_t state, polls;

	TRY(need_receiver(dev));
	TRY(lartvio_wake_capture(dev));
	state = peek(dev, LARTVIO_RECEIVER);
	for (polls = 0; polls <= timeout_us / PAUSE_STEP_US; polls++) {
		uint32_t before = state, drift;

		pause_us(dev, PAUSE_STEP_US);
		state = peek(dev, LARTVIO_RECEIVER);
		if (!GET(MEASURE_COUNT, state ^ before))
			continue;
		if (!read_measures(dev, mode)) {
			last.pixel_hz = 0;
			continue;
		}
		drift = greatest(last.pixel_hz, mode->pixel_hz) - least(last.pixel_hz, mode->pixel_hz);
		if (drift < mode->pixel_hz / 500 && is_same_timing(&last, mode))
			return LARTVIO_OK;
		last = *mode;
	}
	if (!lartvio_has_signal(dev))
		return fail(dev, LARTVIO_E_NO_SIGNAL, "no video signal");
	return fail(dev, LARTVIO_E_TIMEOUT, "timed out waiting for a steady raster");
}

enum lartvio_error lartvio_locked_standard(struct lartvio *dev, uint32_t *standard)
{
	enum lartvio_error error = LARTVIO_E_NO_SIGNAL;

	if (!is_sampled(dev))
		TRY(need_decoder(dev));
	if (dev->capture.power == POWER_AWAKE)
		error = read_locked_standard(dev, standard);
	return error == LARTVIO_E_NO_SIGNAL ? fail(dev, error, "no video signal") : error;
}

enum lartvio_error lartvio_detect_signal(struct lartvio *dev, uint32_t *standard)
{
	enum lartvio_error error;
	uint32_t polls = 0;
	bool last_look;

	if (!is_sampled(dev))
		TRY(need_decoder(dev));
	TRY(lartvio_wake_capture(dev));
	for (;;) {
		/* The polls are counted too, in case the core's clock has stopped. */
		last_look = polls++ == LARTVIO_DECODER_LOCK_US / CHIP_POLL_US ||
			    lartvio_now_ns(dev) >= dev->unlocked_at_ns + 1000ull * LARTVIO_DECODER_LOCK_US;
		TRY(check_awake(dev, &dev->capture));
		error = read_locked_standard(dev, standard);
		if (error != LARTVIO_E_NO_SIGNAL)
			return error;
		if (last_look)
			return fail(dev, error, "no video signal");
		pause_us(dev, CHIP_POLL_US);
	}
}
