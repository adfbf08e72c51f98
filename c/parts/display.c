// SPDX-License-Identifier: MIT OR Apache-2.0
/* The output queue: it keeps the core's job in step with flips, repeats, panning and blanking. */

#define WITHDRAW_US 50

static void apply_change(struct lartvio *dev, uint8_t change)
{
	if (change == CHANGE_REFRESH)
		return;
	dev->shown_since = dev->display.counters.frames;
	if (change == CHANGE_TURN) {
		dev->shown->turned = true;
		return;
	}
	if (dev->shown)
		push(&dev->display.done, dev->shown);
	dev->shown = change == CHANGE_FLIP ? pop(&dev->display.waiting) : NULL;
	dev->replaced = false;
}

/* Catches up with the core's counters, and with what became of the pending job. */
static void follow_display(struct lartvio *dev)
{
	struct lartvio_counters *counters = &dev->display.counters;
	uint32_t status = peek(dev, LARTVIO_DISPLAY_STATUS), now = peek(dev, LARTVIO_DISPLAY_RESULT);
	uint32_t before = dev->display_status, damaged;
	uint8_t change = dev->pending;

	if (notice_reset(dev) || dev->display.power != POWER_AWAKE)
		return;
	dev->display_status = now;
	counters->frames += (GET(DISPLAY_FRAMES, now) - GET(DISPLAY_FRAMES, before)) & MOST(DISPLAY_FRAMES);
	damaged = (GET(DISPLAY_DAMAGED, now) - GET(DISPLAY_DAMAGED, before)) & MOST(DISPLAY_DAMAGED);
	counters->damaged += damaged;
	if (damaged)
		counters->last_faults = GET(DISPLAY_FAULTS, now);
	if (GET(DISPLAY_PENDING, status) || !change)
		return;
	dev->pending = CHANGE_NONE;
	if (dev->taken == GET(DISPLAY_TAKEN, status)) {
		dev->stale = true;
		owe(dev, dev->named);
		return;
	}
	dev->taken = GET(DISPLAY_TAKEN, status);
	/* A job that is not stale was written after the video ended. */
	dev->layer.is_read &= dev->layer.is_live || dev->stale;
	counters->processed += change == CHANGE_FLIP;
	apply_change(dev, change);
}

static void drop_waiting(struct lartvio *dev)
{
	struct lartvio_buffer *buffer = pop(&dev->display.waiting);

	owe(dev, buffer->changed);
	push(&dev->display.done, buffer);
	dev->display.counters.lost++;
}

/* Completes a stop that is under way, if memory has let it end. */
static void poll_display_halt(struct lartvio *dev)
{
	struct lartvio_stream *stream = &dev->display;

	if (stream->engine == ENGINE_DRAINING && !is_busy(dev, ON_DISPLAY(DISPLAY_BUSY))) {
		follow_display(dev);
		stream->engine = ENGINE_IDLE;
		dev->pending = CHANGE_NONE;
	}
	if (stream->engine == ENGINE_IDLE && dev->is_emptying) {
		while (dev->shown || stream->waiting.first)
			apply_change(dev, CHANGE_FLIP);
		dev->is_emptying = false;
	}
}

static enum lartvio_error await_display_halt(struct lartvio *dev)
{
	if (dev->display.engine == ENGINE_DRAINING)
		TRY(await_idle(dev, ON_DISPLAY(DISPLAY_BUSY)));
	poll_display_halt(dev);
	return LARTVIO_OK;
}

/* The job that the next frame should have, if not the one before. */
static uint8_t wanted_change(const struct lartvio *dev)
{
	const struct lartvio_display_format *format = &dev->display_plan.format;
	const struct lartvio_buffer *shown = dev->shown;
	bool is_due = !shown || dev->display.counters.frames - dev->shown_since + 1 >= shown->repeat;

	/* The buffer on show is of the old format, so it must not be shown again. */
	if (dev->replaced)
		return dev->display.waiting.first ? CHANGE_FLIP : CHANGE_DRY;
	if (is_due && shown && !shown->turned && view_of(dev, format, shown, false).has_second)
		return CHANGE_TURN;
	if (is_due && dev->display.waiting.first)
		return CHANGE_FLIP;
	if (is_due && shown && format->border_when_dry)
		return CHANGE_DRY;
	return dev->stale ? CHANGE_REFRESH : CHANGE_NONE;
}

/* A live buffer that still waits has a newer one behind it. */
static bool is_overtaken(const struct lartvio *dev)
{
	const struct lartvio_buffer *first = dev->display.waiting.first;

	return first && first->live && first->next && first->next->live;
}

/* A job that the core is just taking counts as taken, a few of the sink's clocks later. */
static void withdraw(struct lartvio *dev)
{
	int us;

	poke(dev, LARTVIO_DISPLAY_COMMAND, BITS_OF(DISPLAY_WITHDRAW));
	for (us = 0; us < WITHDRAW_US && dev->pending; us++) {
		delay(dev, 1000);
		follow_display(dev);
	}
}

static void service_display(struct lartvio *dev)
{
	struct lartvio_stream *stream = &dev->display;
	const struct lartvio_buffer *buffer;
	uint8_t change;

	poll_display_halt(dev);
	if (stream->streaming && stream->power == POWER_AWAKE && stream->engine == ENGINE_IDLE) {
		dev->taken = GET(DISPLAY_TAKEN, peek(dev, LARTVIO_DISPLAY_STATUS));
		dev->display_status = peek(dev, LARTVIO_DISPLAY_RESULT);
		dev->stale = true;
		owe(dev, all_rows);
		if (!set_switches(dev, ON_DISPLAY(DISPLAY_ENABLE), true))
			stream->engine = ENGINE_RUNNING;
	}
	if (stream->engine != ENGINE_RUNNING)
		return;
	follow_display(dev);
	change = wanted_change(dev);
	if (dev->pending && (dev->stale || (dev->pending == CHANGE_FLIP && is_overtaken(dev)) ||
			     (change && change != dev->pending)))
		withdraw(dev);
	if (stream->engine != ENGINE_RUNNING)
		return;
	while (dev->pending != CHANGE_FLIP && is_overtaken(dev))
		drop_waiting(dev);
	change = wanted_change(dev);
	if (!change || dev->pending)
		return;
	buffer = change == CHANGE_FLIP ? stream->waiting.first : change == CHANGE_DRY ? NULL : dev->shown;
	write_display_job(dev, dev->blank ? NULL : buffer,
			  view_of(dev, &dev->display_plan.format, buffer,
				  change == CHANGE_TURN || (buffer && buffer->turned)));
	if (lcd_of(dev))
		write_changes(dev, dev->blank ? NULL : buffer, change == CHANGE_FLIP);
	poke(dev, LARTVIO_DISPLAY_COMMAND, BITS_OF(DISPLAY_QUEUE));
	dev->pending = change;
	dev->stale = false;
}

enum lartvio_error lartvio_wake_display(struct lartvio *dev)
{
	enum lartvio_error error;

	TRY(need_format(dev, &dev->display));
	notice_reset(dev);
	if (dev->display.power != POWER_AWAKE) {
		TRY(await_display_halt(dev));
		error = start_sink(dev);
		if (error) {
			stop_sink(dev);
			return error;
		}
		dev->display.power = POWER_AWAKE;
	}
	service_display(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_sleep_display(struct lartvio *dev)
{
	begin_halt(dev, &dev->display, ON_DISPLAY(DISPLAY_ENABLE));
	TRY(await_display_halt(dev));
	/* A panel's waits serve interrupts, which must not start the stream again. */
	dev->display.power = POWER_ASLEEP;
	stop_sink(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_set_display_format(struct lartvio *dev,
					      const struct lartvio_display_format *format,
					      struct lartvio_layout *layout)
{
	struct lartvio_display_plan plan;

	TRY(await_display_halt(dev));
	if (dev->display.streaming || dev->display.waiting.first)
		return fail(dev, LARTVIO_E_STATE, "turn the display off first");
	TRY(lartvio_try_display_format(dev, format, &plan));
	if (dev->display.has_format && !is_same_raster(&dev->display_plan.format.raster, &plan.format.raster))
		TRY(lartvio_sleep_display(dev));
	dev->display_plan = plan;
	dev->display.has_format = true;
	if (layout)
		*layout = plan.layout;
	return LARTVIO_OK;
}

/* `rows` may be NULL. */
static void add_waiting(struct lartvio *dev, struct lartvio_buffer *buffer, uint32_t repeat, bool live,
			const struct lartvio_rows *rows)
{
	buffer->names_rows = rows;
	buffer->changed = rows ? *rows : all_rows;
	buffer->repeat = repeat;
	buffer->live = live;
	buffer->turned = false;
	push(&dev->display.waiting, buffer);
}

static enum lartvio_error queue_item(struct lartvio *dev, struct lartvio_buffer *buffer,
				     uint32_t repeat, bool live, const struct lartvio_rows *rows)
{
	TRY(need_format(dev, &dev->display));
	TRY(check_buffer(dev, buffer, dev->display_plan.layout.bytes));
	TRY(check_waits(dev, &dev->display_plan.load, buffer->paged));
	if (dev->is_emptying)
		TRY(await_display_halt(dev));
	add_waiting(dev, buffer, repeat, live, rows);
	service_display(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_queue_display(struct lartvio *dev, struct lartvio_buffer *buffer,
					 uint32_t repeat)
{
	return queue_item(dev, buffer, repeat, false, NULL);
}

enum lartvio_error lartvio_show_live(struct lartvio *dev, struct lartvio_buffer *buffer)
{
	return queue_item(dev, buffer, 1, true, NULL);
}

enum lartvio_error lartvio_flip_rows(struct lartvio *dev, struct lartvio_buffer *buffer,
				     struct lartvio_rows rows)
{
	return queue_item(dev, buffer, 1, false, &rows);
}

void lartvio_update_rows(struct lartvio *dev, struct lartvio_rows rows)
{
	service_display(dev);
	if (!lcd_of(dev))
		return;
	if (dev->shown)
		dev->shown->names_rows = true;
	dev->stale = true;
	owe(dev, rows);
	service_display(dev);
}

static enum lartvio_error replace(struct lartvio *dev, const struct lartvio_display_format *format,
				  struct lartvio_buffer *buffer, const struct lartvio_rows *rows)
{
	struct lartvio_display_plan plan;

	TRY(need_format(dev, &dev->display));
	TRY(lartvio_try_display_format(dev, format, &plan));
	if (!is_same_raster(&dev->display_plan.format.raster, &plan.format.raster))
		return fail(dev, LARTVIO_E_STATE, "for another raster, turn the display off and set the format");
	if (buffer) {
		TRY(check_buffer(dev, buffer, plan.layout.bytes));
		TRY(check_waits(dev, &plan.load, buffer->paged));
	}
	TRY(await_display_halt(dev));
	if (dev->pending)
		withdraw(dev);
	if (dev->pending)
		return fail(dev, LARTVIO_E_TIMEOUT, "the pixel clock has stopped");
	while (dev->display.waiting.first)
		drop_waiting(dev);
	if (!is_same_view(&dev->display_plan.format, &plan.format))
		owe(dev, all_rows);
	dev->display_plan = plan;
	dev->replaced = true;
	if (buffer)
		add_waiting(dev, buffer, 1, false, rows);
	service_display(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_replace_display(struct lartvio *dev,
					   const struct lartvio_display_format *format,
					   struct lartvio_buffer *buffer)
{
	return replace(dev, format, buffer, NULL);
}

enum lartvio_error lartvio_replace_rows(struct lartvio *dev,
					const struct lartvio_display_format *format,
					struct lartvio_buffer *buffer, struct lartvio_rows rows)
{
	return replace(dev, format, buffer, &rows);
}

bool lartvio_display_is_settled(const struct lartvio *dev)
{
	return !dev->pending && !dev->replaced && !dev->display.waiting.first;
}

enum lartvio_error lartvio_display_on(struct lartvio *dev)
{
	static const struct lartvio_counters none;
	struct lartvio_load load;

	TRY(need_format(dev, &dev->display));
	TRY(await_display_halt(dev));
	TRY(lartvio_wake_display(dev));
	/* After the waits, in which capture may have been turned on. */
	load = load_with_layer(dev, &dev->display_plan);
	TRY(check_load(dev, &load, &dev->capture_plan.load, dev->capture.streaming));
	if (!dev->display.streaming)
		dev->display.counters = none;
	dev->display.streaming = true;
	service_display(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_display_off(struct lartvio *dev)
{
	dev->display.streaming = false;
	dev->is_emptying = true;
	begin_halt(dev, &dev->display, ON_DISPLAY(DISPLAY_ENABLE));
	return await_display_halt(dev);
}

struct lartvio_buffer *lartvio_take_display(struct lartvio *dev)
{
	poll_display_halt(dev);
	return hand_back(&dev->display.done);
}

enum lartvio_error lartvio_wait_for_vsync(struct lartvio *dev, uint32_t timeout_us)
{
	uint32_t seen;

	TRY(check_awake(dev, &dev->display));
	lartvio_service(dev);
	seen = dev->vsyncs;
	while (dev->vsyncs == seen && timeout_us)
		timeout_us = await_event(dev, timeout_us);
	if (dev->vsyncs != seen)
		return LARTVIO_OK;
	notice_reset(dev);
	TRY(check_awake(dev, &dev->display));
	return fail(dev, LARTVIO_E_TIMEOUT, GET(PIXEL_CLOCK_STOPPED, peek(dev, LARTVIO_DISPLAY_STATUS)) ?
		    "the pixel clock has stopped" : "timed out waiting for vertical sync");
}

static void refresh(struct lartvio *dev)
{
	dev->stale = true;
	owe(dev, all_rows);
	service_display(dev);
}

enum lartvio_error lartvio_pan(struct lartvio *dev, uint32_t x, uint32_t y)
{
	struct lartvio_display_format *format = &dev->display_plan.format;

	TRY(need_format(dev, &dev->display));
	TRY(check_pan(dev, format, x, y));
	format->pan_x = x;
	format->pan_y = y;
	refresh(dev);
	return LARTVIO_OK;
}

void lartvio_set_border(struct lartvio *dev, uint32_t rgb)
{
	dev->display_plan.format.border = rgb;
	refresh(dev);
}

void lartvio_blank(struct lartvio *dev, bool blank)
{
	dev->blank = blank;
	refresh(dev);
}

enum lartvio_error lartvio_set_adjustment(struct lartvio *dev, const struct lartvio_adjustment *adjustment)
{
	TRY(need_part(dev, dev->features.adjuster, "this design has no adjuster"));
	dev->adjustment = *adjustment;
	refresh(dev);
	return LARTVIO_OK;
}
