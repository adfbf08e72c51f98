// SPDX-License-Identifier: MIT OR Apache-2.0
/* Keeps the core's display job in step with the queue. */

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
	/* The oldest is needed only if no field follows. */
	if (dev->shown && !job_reads(&dev->neighbours[1], dev->shown->before[2]))
		dev->shown->before[2] = NULL;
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
		dev->neighbours[1] = dev->neighbours[0];
		dev->stale = true;
		owe(dev, dev->named);
		return;
	}
	dev->taken = GET(DISPLAY_TAKEN, status);
	/* A job that is not stale was written after the video ended. */
	dev->layer.is_read &= dev->layer.is_live || dev->stale;
	dev->neighbours[0] = dev->neighbours[1];
	dev->banks[0] = dev->banks[1];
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
		dev->neighbours[0] = dev->neighbours[1] = (struct lartvio_neighbours){ { NULL }, false };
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

/* The deinterlacer looks one field ahead, unless that field is overdue. */
static bool awaits_next(const struct lartvio *dev, const struct lartvio_buffer *buffer)
{
	return dev->display.counters.frames - buffer->queued_at < buffer->patience;
}

/* The job that the next frame should have, if not the one before. */
static uint8_t wanted_change(const struct lartvio *dev)
{
	const struct lartvio_display_format *format = &dev->display_plan.format;
	const struct lartvio_buffer *shown = dev->shown, *next = dev->display.waiting.first;
	bool is_due = !shown || dev->display.counters.frames - dev->shown_since + 1 >= shown->repeat;
	/* Live video that has run ahead does not wait for the rest of an old frame. */
	bool is_behind = shown && shown->live && next && next->live && !leads_to(shown, next);

	/* The buffer on show is of the old format, so it must not be shown again. */
	if (dev->replaced)
		return next ? CHANGE_FLIP : CHANGE_DRY;
	if (is_due && shown && !shown->turned && !is_behind && view_of(dev, format, shown, false).has_second) {
		if (next || !awaits_next(dev, shown))
			return CHANGE_TURN;
	} else if (is_due && next) {
		if (!format->alternate || next->next || !awaits_next(dev, next))
			return CHANGE_FLIP;
	} else if (is_due && shown && format->border_when_dry) {
		return CHANGE_DRY;
	}
	return dev->stale ? CHANGE_REFRESH : CHANGE_NONE;
}

/* A live buffer that still waits has a newer one behind it that could be shown. */
static bool is_overtaken(const struct lartvio *dev)
{
	const struct lartvio_buffer *first = dev->display.waiting.first;

	if (!first || !first->live || !first->next || !first->next->live)
		return false;
	return !(dev->display_plan.format.alternate && leads_to(first, first->next)) ||
	       (first->next->next && first->next->next->live);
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
		forget_weights(dev);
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
				  change == CHANGE_TURN || (buffer && buffer->turned)),
			  change == CHANGE_FLIP ? buffer->next : stream->waiting.first);
	if (lcd_of(dev))
		write_changes(dev, dev->blank ? NULL : buffer, change == CHANGE_FLIP);
	poke(dev, LARTVIO_DISPLAY_COMMAND, BITS_OF(DISPLAY_QUEUE));
	dev->pending = change;
	dev->stale = false;
}
