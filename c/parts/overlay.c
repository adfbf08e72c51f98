// SPDX-License-Identifier: MIT OR Apache-2.0
/* Keyed video, for which capture and display go together. */

static enum lartvio_error check_overlay(struct lartvio *dev, struct lartvio_rect place)
{
	const struct lartvio_capture_format *format = &dev->capture_plan.format;
	struct lartvio_load load = dev->display_plan.load;

	TRY(need_part(dev, lartvio_shows(dev, format->format) && !formats[format->format].chroma_planes,
		      "keyed video needs a pixel format that the display can show, without planes"));
	TRY(require(dev, !format->alternate && !format->keep_damaged,
		    "keyed video needs whole frames, and has none to keep"));
	if (!dev->display.streaming)
		return fail(dev, LARTVIO_E_STATE, "keyed video needs the display to be on");
	TRY(require(dev, formats[format->format].is_rgb == formats[dev->display_plan.format.format].is_rgb,
		    "keyed video needs RGB for both capture and display, or for neither"));
	TRY(require(dev, share_matrix(format->format, dev->capture_plan.layout.matrix, &dev->display_plan),
		    "keyed video in YCbCr needs one matrix for capture and display; set it in the formats"));
	TRY(require(dev, is_inside(place, dev->display_plan.format.size),
		    "the video does not lie inside the display's picture"));
	TRY(require(dev, !dev->display_plan.shrinks, "keyed video needs a picture that is not shrunk"));
	load.line_bytes += dev->capture_plan.layout.line_bytes;
	return check_load(dev, &dev->capture_plan.load, &load, true);
}

enum lartvio_error lartvio_keyed_overlay_on(struct lartvio *dev, struct lartvio_buffer *buffer,
					    uint32_t x, uint32_t y, uint32_t key)
{
	const struct lartvio_capture_plan *plan = &dev->capture_plan;
	struct lartvio_layer layer = {
		buffer, { x, y, plan->format.size }, plan->format.format, plan->layout.matrix, key, true, true
	};

	TRY(need_part(dev, dev->features.key, "this design has no key"));
	TRY(need_format(dev, &dev->capture));
	if (dev->capture.streaming || dev->capture.waiting.first || dev->layer.buffer)
		return fail(dev, LARTVIO_E_STATE, "stop the stream and take its buffers back first");
	TRY(check_room(dev, &dev->capture, buffer));
	TRY(check_use(dev, buffer, &plan->layout, &plan->load));
	TRY(check_overlay(dev, layer.place));
	notice_reset(dev);
	TRY(await_capture_halt(dev));
	TRY(prepare_capture(dev));
	/* During the waits the display may have changed. */
	TRY(check_overlay(dev, layer.place));
	buffer->queued = true;
	dev->layer = layer;
	dev->job_repeats = true;
	begin_stream(dev);
	refresh(dev);
	return LARTVIO_OK;
}

enum lartvio_error lartvio_capture_off(struct lartvio *dev)
{
	enum lartvio_error error = end_stream(dev);

	if (dev->layer.is_live) {
		dev->layer.is_live = false;
		refresh(dev);
	}
	return error;
}

struct lartvio_buffer *lartvio_reclaim_overlay(struct lartvio *dev)
{
	struct lartvio_buffer *buffer = dev->layer.buffer;

	if (!buffer || dev->layer.is_live)
		return NULL;
	poll_capture_halt(dev);
	service_display(dev);
	if (dev->job_repeats || (dev->layer.is_read && dev->display.engine != ENGINE_IDLE))
		return NULL;
	dev->layer.buffer = NULL;
	buffer->queued = false;
	return buffer;
}
