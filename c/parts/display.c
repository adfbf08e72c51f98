// SPDX-License-Identifier: MIT OR Apache-2.0
/* The output queue: flips, repeats, panning and blanking. */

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

	if (dev->display.streaming)
		return fail(dev, LARTVIO_E_STATE, "turn the display off first");
	TRY(lartvio_try_display_format(dev, format, &plan));
	TRY(await_display_halt(dev));
	TRY(check_waiting(dev, &dev->display, &plan.layout, &plan.load));
	if (dev->display.has_format && !keeps_raster(dev, &plan.format))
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
	place_in_video(dev, buffer);
	push(&dev->display.waiting, buffer);
}

static enum lartvio_error queue_item(struct lartvio *dev, struct lartvio_buffer *buffer,
				     uint32_t repeat, bool live, const struct lartvio_rows *rows)
{
	TRY(need_format(dev, &dev->display));
	TRY(check_room(dev, &dev->display, buffer));
	TRY(check_use(dev, buffer, &dev->display_plan.layout, &dev->display_plan.load));
	if (dev->is_emptying)
		TRY(await_display_halt(dev));
	/* What such a frame has not written is some older frame's. */
	if (live && buffer->faults && !dev->capture_plan.format.keep_damaged) {
		push(&dev->display.done, buffer);
		dev->display.counters.lost++;
	} else {
		add_waiting(dev, buffer, repeat, live, rows);
	}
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
	lartvio_follow_source(dev);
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
	if (!keeps_raster(dev, &plan.format))
		return fail(dev, LARTVIO_E_STATE, "for another raster, turn the display off and set the format");
	if (buffer) {
		TRY(check_room(dev, &dev->display, buffer));
		TRY(check_use(dev, buffer, &plan.layout, &plan.load));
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

static enum lartvio_error check_display_load(struct lartvio *dev)
{
	struct lartvio_load load = load_with_layer(dev, &dev->display_plan);

	return check_load(dev, &load, &dev->capture_plan.load, dev->capture.streaming);
}

enum lartvio_error lartvio_display_on(struct lartvio *dev)
{
	static const struct lartvio_counters none;

	TRY(need_format(dev, &dev->display));
	TRY(check_display_load(dev));
	TRY(await_display_halt(dev));
	TRY(lartvio_wake_display(dev));
	/* During the waits capture may have been turned on. */
	TRY(check_display_load(dev));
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
	struct lartvio_buffer **place = &dev->display.done.first, *buffer;

	poll_display_halt(dev);
	while (*place && is_history(dev, *place))
		place = &(*place)->next;
	buffer = *place;
	if (buffer) {
		*place = buffer->next;
		buffer->queued = false;
	}
	return buffer;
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
