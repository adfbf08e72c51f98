// SPDX-License-Identifier: MIT OR Apache-2.0
/* A display job's registers. */

/* As the sink takes it: RGB or YCbCr. */
static uint32_t border_word(const struct lartvio *dev, uint32_t rgb)
{
	uint32_t colour = dev->features.sink_takes_rgb ? rgb : ycbcr_of(rgb, dev->display_plan.layout.matrix);

	return PUT(BORDER_Y, colour >> 16) | PUT(BORDER_CB, colour >> 8) | PUT(BORDER_CR, colour);
}

/* `transfer` is the picture's own, and `field` the parity of its lines as they are panned. */
static void write_neighbours(struct lartvio *dev, const struct lartvio_display_plan *plan, struct transfer transfer,
			     struct view view, uint32_t field)
{
	const struct lartvio_neighbours *job = &dev->neighbours[1];
	uint32_t n;

	for (n = 0; n < 3; n++) {
		struct view other = view;

		/* Only the last of them has the picture's parity. */
		if (view.half != NO_FIELD && n < 2)
			other.half = !view.half;
		transfer.lines = lines_of(dev, plan, other);
		if (job->buffers[n])
			write_transfer(dev, LARTVIO_NEXT_CHANNEL + n, job->buffers[n], &transfer);
		else
			poke(dev, LARTVIO_CHANNEL_PAGE(LARTVIO_NEXT_CHANNEL + n) + LARTVIO_CHANNEL_LINES, 0);
	}
	poke(dev, LARTVIO_DEINTERLACE,
	     BITS_OF(DEINTERLACE_ON) | PUT(DEINTERLACE_BOTTOM, field) | PUT(DEINTERLACE_LAST, job->is_last) |
	     PUT(DEINTERLACE_ALONE, !job->buffers[0]));
}

/* All of a job's registers. Without a buffer it shows the border. `next`, unless NULL, waits behind that one. */
static void write_display_job(struct lartvio *dev, const struct lartvio_buffer *buffer,
			      struct view view, const struct lartvio_buffer *next)
{
	struct lartvio_display_plan own = dev->display_plan, *plan = &own;
	const struct lartvio_display_format *format = &plan->format;
	struct transfer transfer = {
		.layout = &plan->layout, .format = format->format, .x = format->pan_x, .y = format->pan_y,
		.width = format->size.width
	};
	struct lartvio_rect place;
	struct enlargement how;
	uint32_t row, skip = format->pan_x * formats[format->format].bytes % 4;

	if (buffer && buffer->live)
		suit_frame(plan, buffer->wide, buffer->rows);
	place = place_of(dev, plan, view);
	transfer.lines = lines_of(dev, plan, view);
	if (buffer)
		write_transfer(dev, LARTVIO_DISPLAY_CHANNEL, buffer, &transfer);
	else
		poke(dev, LARTVIO_CHANNEL_PAGE(LARTVIO_DISPLAY_CHANNEL) + LARTVIO_CHANNEL_LINES, 0);
	if (view.field != NO_FIELD && view.half != NO_FIELD)
		view.field = (view.field + format->pan_y) % 2;
	dev->neighbours[1] = (struct lartvio_neighbours){ { NULL }, false };
	if (buffer && view.is_deinterlaced) {
		dev->neighbours[1] = neighbours_of(buffer, view, next);
		write_neighbours(dev, plan, transfer, view, view.field);
		transfer.lines = (struct field_lines){ { 0, 0 }, 1, { 2 * transfer.lines.count[0], 0 } };
	} else if (dev->features.deinterlacer) {
		poke(dev, LARTVIO_DEINTERLACE, 0);
	}
	if (dev->features.key)
		write_layer(dev, buffer ? &transfer.lines : NULL);
	if (is_hdmi(dev))
		poke(dev, LARTVIO_HDMI_CONTENT,
		     PUT(GAME_CONTENT, buffer && buffer->live && (buffer->oddities & LARTVIO_ODDITY_NOT_INTERLACED)));
	for (row = 0; row < 3 && dev->features.adjuster; row++)
		write_matrix_row(dev, row, formats[format->format].is_rgb);
	how = enlargement_of(dev, plan, view);
	if (dev->features.four_taps && needs_upscaler(&how))
		load_weights(dev, &how);
	if (dev->features.enlarger_width)
		write_upscaler(dev, &how, dev->banks[1]);
	if (dev->features.four_taps)
		write_shrinker(dev, &how, PUT(SHRINK_FORMAT, format->format) | PUT(SHRINK_SKIP, skip));
	poke(dev, LARTVIO_DISPLAY_MODE,
	     PUT(DISPLAY_FORMAT, shrinks(&how) ? LARTVIO_FORMAT_XBGR32 : format->format) |
	     PUT(DISPLAY_CONVERT, formats[format->format].is_rgb != dev->features.sink_takes_rgb) |
	     PUT(DISPLAY_DOUBLE, is_encoder(dev) && place.size.width != format->size.width) |
	     PUT(DISPLAY_BT709, plan->layout.matrix == LARTVIO_MATRIX_BT709) |
	     PUT(DISPLAY_SKIP, shrinks(&how) ? 0 : skip));
	poke(dev, LARTVIO_DISPLAY_SOURCE,
	     PUT(PICTURE_LAST_PIXEL, how.source.width - 1) | PUT(PICTURE_LAST_LINE, how.source.height - 1));
	poke(dev, LARTVIO_DISPLAY_COLUMNS, PUT(PICTURE_LEFT, place.x));
	poke(dev, LARTVIO_DISPLAY_ROWS,
	     PUT(PICTURE_TOP, place.y) |
	     PUT(PICTURE_BOTTOM, buffer ? place.y + place.size.height : 0));
	poke(dev, LARTVIO_DISPLAY_BORDER, border_word(dev, format->border));
}
