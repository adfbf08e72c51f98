// SPDX-License-Identifier: MIT OR Apache-2.0
/* The rasters of monitors, panels and computers, and of the user's own parts. */

static uint32_t apart(uint32_t a, uint32_t b)
{
	return greatest(a, b) - least(a, b);
}

static uint32_t blanking_of(const struct lartvio_axis *axis)
{
	return axis->front + axis->sync + axis->back;
}

static uint32_t total_of(const struct lartvio_axis *axis)
{
	return axis->active + blanking_of(axis);
}

/* For SCREEN_COLUMNS. The fields of rows lie as those of columns do. */
static uint32_t ends_of(const struct lartvio_axis *axis)
{
	return PUT(LAST_PIXEL, axis->active - 1) | PUT(LAST_COLUMN, total_of(axis) - 1);
}

static struct lartvio_size picture_of(const struct lartvio_mode *mode)
{
	return size_of(mode->across.active, mode->down.active << mode->interlaced);
}

/* With the blanking, and both fields. */
static struct lartvio_size frame_of(const struct lartvio_mode *mode)
{
	return size_of(total_of(&mode->across), (total_of(&mode->down) << mode->interlaced) + mode->interlaced);
}

static uint32_t frame_clocks_of(const struct lartvio_mode *mode)
{
	return frame_of(mode).width * frame_of(mode).height;
}

/* A picture's width to its height. Pixels are square, except at the sizes of a television and of a PC's text. */
static struct lartvio_size usual_aspect(struct lartvio_size size)
{
	size_t n;

	for (n = 0; n < COUNT_OF(four_by_three); n++) {
		if (is_same_size(size, four_by_three[n]))
			return size_of(4, 3);
	}
	return size;
}

static struct lartvio_size aspect_of(const struct lartvio_mode *mode)
{
	return usual_aspect(picture_of(mode));
}

static bool is_same_axis(const struct lartvio_axis *a, const struct lartvio_axis *b)
{
	return a->active == b->active && a->front == b->front && a->sync == b->sync &&
	       a->back == b->back && a->sync_high == b->sync_high;
}

static bool is_same_timing(const struct lartvio_mode *a, const struct lartvio_mode *b)
{
	return is_same_axis(&a->across, &b->across) && is_same_axis(&a->down, &b->down) &&
	       a->interlaced == b->interlaced;
}

static bool is_same_mode(const struct lartvio_mode *a, const struct lartvio_mode *b)
{
	return a->pixel_hz == b->pixel_hz && is_same_timing(a, b);
}

static bool is_same_own(const struct lartvio_own_raster *a, const struct lartvio_own_raster *b)
{
	return is_same_size(a->size, b->size) && is_same_size(a->total, b->total) &&
	       a->pixel_hz == b->pixel_hz && a->settings == b->settings;
}

static const char *axis_objection(const struct lartvio_axis *axis)
{
	if (axis->active < 2 || axis->active > LARTVIO_MAX_RASTER)
		return "a mode's picture must be from 2x2 to 2048x2048";
	if (greatest(axis->front, greatest(axis->sync, axis->back)) > LARTVIO_MAX_TOTAL ||
	    total_of(axis) > LARTVIO_MAX_TOTAL)
		return "with its blanking, a mode must be within 4096x4096";
	if (!axis->front || !axis->sync || !axis->back)
		return "each porch and pulse of a mode must last at least 1 clock or line";
	return NULL;
}

const char *lartvio_mode_objection(const struct lartvio_mode *mode)
{
	const struct lartvio_axis *across = &mode->across, *down = &mode->down;

	if (mode->pixel_hz < LARTVIO_MIN_PIXEL_HZ || mode->pixel_hz > LARTVIO_MAX_PIXEL_HZ)
		return "the pixel clock must be from 1 to 165 MHz";
	if (axis_objection(across))
		return axis_objection(across);
	if (axis_objection(down))
		return axis_objection(down);
	if (picture_of(mode).height > LARTVIO_MAX_RASTER)
		return "a mode's picture must be from 2x2 to 2048x2048";
	if (across->active % 2)
		return "a mode's width must be even";
	if (across->sync < 2)
		return "HSYNC must last at least 2 clocks";
	if (blanking_of(across) < LARTVIO_MIN_BLANKING_CLOCKS || blanking_of(down) < LARTVIO_MIN_BLANKING_LINES)
		return "blanking must last at least 24 clocks and 4 lines";
	if (total_of(across) < mode->pixel_hz / LARTVIO_MAX_LINE_HZ)
		return "a line must last at least 2 us";
	return NULL;
}

const struct lartvio_mode *lartvio_named_mode(const char *name)
{
	size_t n, at;

	for (n = 0; n < COUNT_OF(named_modes); n++) {
		for (at = 0; name[at] == named_modes[n].name[at]; at++) {
			if (!name[at])
				return &named_modes[n].mode;
		}
	}
	return NULL;
}

const struct lartvio_mode *lartvio_standard_mode(uint32_t standard)
{
	return standard < COUNT_OF(standards) ? &standards[standard].mode : NULL;
}

/* Fills in the standard's mode if none is given. */
static enum lartvio_error complete_mode(struct lartvio *dev, struct lartvio_mode *mode,
					uint32_t standard)
{
	if (!mode->pixel_hz)
		*mode = standards[standard].mode;
	return require(dev, !lartvio_mode_objection(mode), lartvio_mode_objection(mode));
}

static enum lartvio_error check_own(struct lartvio *dev, const struct lartvio_own_raster *own,
				    bool interlaced, bool wide)
{
	struct lartvio_size most = wide ? size_of(LARTVIO_MAX_RASTER, LARTVIO_MAX_RASTER) :
					  size_of(LARTVIO_NARROW_WIDTH, LARTVIO_NARROW_LINES << interlaced);

	TRY(require(dev, is_within(own->size, size_of(2, 2), most),
		    "a custom source or sink needs a raster in `own`, from 2x2 to what its counters hold"));
	TRY(require(dev, is_within(own->total, own->size, size_of(0xffff, 0xffff)),
		    "a raster's total must be from its size to 65535x65535"));
	return require(dev, !interlaced || own->size.height % 2 == 0,
		       "the height of an interlaced raster must be even");
}
