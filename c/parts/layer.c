// SPDX-License-Identifier: MIT OR Apache-2.0
/* Keyed video: its part of a display job. */

/* Video and the picture around it pass through one converter. */
static bool share_matrix(uint32_t format, uint32_t matrix, const struct lartvio_display_plan *picture)
{
	return !formats[format].is_paired || matrix == picture->layout.matrix;
}

/* The display's format may change under it. It is hidden while it does not fit. */
static bool has_layer(const struct lartvio *dev, const struct lartvio_display_plan *picture)
{
	const struct lartvio_layer *layer = &dev->layer;

	return layer->is_live && !picture->shrinks && is_inside(layer->place, picture->format.size) &&
	       formats[layer->format].is_rgb == formats[picture->format.format].is_rgb &&
	       share_matrix(layer->format, layer->matrix, picture);
}

/* The picture's load, with that of any video. */
static struct lartvio_load load_with_layer(const struct lartvio *dev, const struct lartvio_display_plan *plan)
{
	struct lartvio_load load = plan->load;

	if (has_layer(dev, plan))
		load.line_bytes += dev->layer.place.size.width * formats[dev->layer.format].bytes;
	return load;
}

static uint32_t widened(uint32_t level, uint32_t bits)
{
	return (level & 255) >> (8 - bits) << (8 - bits) | (level & 255) >> bits;
}

/* As the core unpacks it from a buffer of this format. */
static uint32_t key_in(uint32_t format, uint32_t matrix, uint32_t rgb)
{
	if (format == LARTVIO_FORMAT_RGB565 || format == LARTVIO_FORMAT_RGB555)
		return widened(rgb >> 16, 5) << 16 | widened(rgb >> 8, 5 + (format == LARTVIO_FORMAT_RGB565)) << 8 |
		       widened(rgb, 5);
	if (formats[format].is_rgb)
		return rgb;
	return formats[format].is_paired ? ycbcr_of(rgb, matrix) : (ycbcr_of(rgb, matrix) & 0xff0000) | 0x8080;
}

/* A field's lines above a row of the picture. */
static uint32_t lines_above(const struct field_lines *picture, int field, uint32_t row)
{
	return least(divide_up(row - least(row, picture->first[field]), picture->step), picture->count[field]);
}

/* For a job in which the picture's fields have these lines; or NULL, if it shows none. */
static void write_layer(struct lartvio *dev, const struct field_lines *picture)
{
	const struct lartvio_layer *layer = &dev->layer;
	struct lartvio_rect place = layer->place;
	struct lartvio_layout layout;
	struct transfer transfer = { &layout, layer->format, 0, 0, place.size.width, { { 0 }, 0, { 0 } } };
	uint32_t key = key_in(dev->display_plan.format.format, dev->display_plan.layout.matrix, layer->key);
	uint32_t tops[2];
	int n;

	if (!picture || !has_layer(dev, &dev->display_plan)) {
		poke(dev, LARTVIO_CHANNEL_PAGE(LARTVIO_VIDEO_CHANNEL) + LARTVIO_CHANNEL_LINES, 0);
		return;
	}
	lartvio_layout_of(place.size, layer->format, &layout);
	transfer.lines.step = picture->step;
	for (n = 0; n < 2; n++) {
		tops[n] = lines_above(picture, n, place.y);
		transfer.lines.first[n] = greatest(picture->first[n] + tops[n] * picture->step, place.y) - place.y;
		transfer.lines.count[n] = lines_above(picture, n, place.y + place.size.height) - tops[n];
	}
	write_transfer(dev, LARTVIO_VIDEO_CHANNEL, layer->buffer, &transfer);
	poke(dev, LARTVIO_VIDEO_COLUMNS, PUT(VIDEO_LEFT, place.x) | PUT(VIDEO_LAST_PIXEL, place.size.width - 1));
	poke(dev, LARTVIO_VIDEO_ROWS, PUT(VIDEO_TOP0, tops[0]) | PUT(VIDEO_TOP1, tops[1]));
	poke(dev, LARTVIO_VIDEO_KEY,
	     PUT(KEY_Y, key >> 16) | PUT(KEY_CB, key >> 8) | PUT(KEY_CR, key) | PUT(VIDEO_FORMAT, layer->format));
}
