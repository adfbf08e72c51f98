// SPDX-License-Identifier: MIT OR Apache-2.0
/* Which rows have changed, so that an 8080 panel's update need not read the rest. */

/* The border too. */
static const struct lartvio_rows all_rows = { 0, 0xffffffffu };

/* The next job must name these rows. */
static void owe(struct lartvio *dev, struct lartvio_rows rows)
{
	struct lartvio_rows *owed = &dev->owed;

	if (owed->first >= owed->end) {
		*owed = rows;
	} else if (rows.first < rows.end) {
		owed->first = least(owed->first, rows.first);
		owed->end = greatest(owed->end, rows.end);
	}
}

/* Whether the same pixels in two buffers make the same screen. */
static bool is_same_view(const struct lartvio_display_format *a, const struct lartvio_display_format *b)
{
	return a->format == b->format && is_same_size(a->size, b->size) && a->pan_x == b->pan_x &&
	       a->pan_y == b->pan_y && a->place.x == b->place.x && a->place.y == b->place.y &&
	       is_same_size(a->place.size, b->place.size) && a->border == b->border;
}

/* As DISPLAY_CHANGES has them. */
static uint32_t rows_on_screen(const struct lartvio *dev, struct lartvio_rows rows)
{
	const struct lartvio_display_format *format = &dev->display_plan.format;
	struct lartvio_rect place = place_of(dev, &dev->display_plan, view_of(dev, format, NULL, false));
	uint32_t first = least(rows.first - least(rows.first, format->pan_y), place.size.height);
	uint32_t end = least(rows.end - least(rows.end, format->pan_y), place.size.height);

	if (rows.first == all_rows.first && rows.end == all_rows.end)
		return BITS_OF(CHANGED_LAST);
	if (first >= end)
		return PUT(CHANGED_FIRST, 1);
	return PUT(CHANGED_FIRST, place.y + first) | PUT(CHANGED_LAST, place.y + end - 1);
}

/* For the job that is being written. Without a buffer it shows the border. */
static void write_changes(struct lartvio *dev, const struct lartvio_buffer *buffer, bool is_new)
{
	static const struct lartvio_rows none;
	bool names_rows = buffer && buffer->names_rows;

	if (is_new || !names_rows)
		owe(dev, names_rows ? buffer->changed : all_rows);
	dev->named = dev->owed;
	/* After any other job, the panel may differ anywhere from the next. */
	dev->owed = names_rows ? none : all_rows;
	poke(dev, LARTVIO_DISPLAY_CHANGES,
	     buffer && !names_rows ? 0 : BITS_OF(CHANGES_NAMED) | rows_on_screen(dev, dev->named));
}
