// SPDX-License-Identifier: MIT OR Apache-2.0
/* The registers of the upscaler and the shrinker. */

/* A pixel that the upscaler takes, in the unit of its steps. */
#define ONE_PIXEL (1 << 20)
#define NO_FIELD 2u

/* A picture as memory or the deinterlacer gives it, as the upscaler takes it, and on the screen. */
struct enlargement {
	struct lartvio_size stored, source, shown;
	uint32_t field;		/* It is this field of a frame. */
	uint32_t filters[2];	/* Across and down. */
	uint32_t scanlines;
};

static bool shrinks(const struct enlargement *how)
{
	return !is_same_size(how->stored, how->source);
}

/* The shrinker needs the upscaler's lines as a reserve. */
static bool needs_upscaler(const struct enlargement *how)
{
	return !is_same_size(how->stored, how->shown) || how->field != NO_FIELD;
}

/* From one screen pixel to the next. */
static int32_t step_of(const struct enlargement *how, bool down)
{
	uint32_t source = down ? how->source.height : how->source.width;
	uint32_t shown = down ? how->shown.height : how->shown.width;

	return (int32_t)((source * ONE_PIXEL + shown / 2) / shown);
}

/* The field whose height the upscaler must set right, unless the shrinker has. */
static uint32_t field_to_place(const struct enlargement *how)
{
	return how->stored.height <= how->shown.height ? how->field : NO_FIELD;
}

/* The place of the first screen pixel's last tap. Pixels' centres correspond. */
static int32_t start_of(const struct lartvio *dev, const struct enlargement *how, bool down)
{
	static const int32_t quarters[] = { 1, -1, 0 };
	uint32_t field = down ? field_to_place(how) : NO_FIELD;
	int32_t start = step_of(how, down) / 2 - ONE_PIXEL / 2 + (1 + dev->features.four_taps) * ONE_PIXEL;

	/* Whole rows cannot be a quarter of a line up and down, so they are half a line up and none. */
	if (how->filters[down] == LARTVIO_FILTER_NEAREST)
		return start + (field ? 0 : ONE_PIXEL / 2);
	/* The logic cuts a place to its phase, so half of one rounds it. */
	return start + quarters[field] * ONE_PIXEL / 4 + ONE_PIXEL / 2 / (dev->features.four_taps ? (int32_t)PHASES : 16);
}

static void write_upscaler(struct lartvio *dev, const struct enlargement *how, uint32_t bank)
{
	poke(dev, LARTVIO_ENLARGE_MODE,
	     PUT(ENLARGE_LAST_PIXEL, how->shown.width - 1) |
	     PUT(SMOOTH_ACROSS, how->filters[0] != LARTVIO_FILTER_NEAREST) |
	     PUT(SMOOTH_DOWN, how->filters[1] != LARTVIO_FILTER_NEAREST) |
	     PUT(WEIGHTS_BANK, bank) | PUT(ENLARGE_ON, needs_upscaler(how)));
	poke(dev, LARTVIO_ENLARGE_ACROSS, PUT(STEP_ACROSS, step_of(how, false) - 1));
	poke(dev, LARTVIO_ENLARGE_DOWN, PUT(STEP_DOWN, step_of(how, true) - 1));
	poke(dev, LARTVIO_ENLARGE_START,
	     PUT(START_ACROSS, start_of(dev, how, false) >> 6) | PUT(START_DOWN, start_of(dev, how, true) >> 6));
}

/* With the bits of SHRINK_MODE that say how the picture lies in memory. */
static void write_shrinker(struct lartvio *dev, const struct enlargement *how, uint32_t format)
{
	struct lartvio_size stored = how->stored, source = how->source;
	struct area_rows rows = how->field == field_to_place(how) ? rows_of_picture(stored.height, source.height) :
				rows_of_field(2 * stored.height, source.height, how->field);

	if (!shrinks(how)) {
		poke(dev, LARTVIO_SHRINK_MODE, 0);
		return;
	}
	poke(dev, LARTVIO_SHRINK_MODE, format | BITS_OF(SHRINK_ON) | PUT(SHRINK_LAST_PIXEL, stored.width - 1));
	poke(dev, LARTVIO_SHRINK_ACROSS, area_step(stored.width, source.width));
	poke(dev, LARTVIO_SHRINK_PITCH, PUT(SHRINK_LINE, rows.line) | PUT(SHRINK_ROW, rows.row));
	poke(dev, LARTVIO_SHRINK_START, PUT(SHRINK_ABOVE, rows.above) | PUT(SHRINK_SURPLUS, stored.height - source.height));
}
