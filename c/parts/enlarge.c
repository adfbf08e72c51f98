// SPDX-License-Identifier: MIT OR Apache-2.0
/* How large a picture is on the screen, and the upscaler's registers for that. */

/* A pixel in memory, in the registers' units. */
#define ONE_PIXEL 65536
#define NO_FIELD 2u

/* One picture in a buffer: only its even or odd lines, and as the top or the bottom field. */
struct view {
	uint32_t half, field;
	bool has_second;
};

/* A picture in memory, and what becomes of it. */
struct enlargement {
	struct lartvio_size source, shown;
	bool smooth_across, smooth_down;
	uint32_t field;
};

/* A buffer's first picture, or its second. Without a buffer, what the format alone implies. */
static struct view view_of(const struct lartvio *dev, const struct lartvio_display_format *format,
			   const struct lartvio_buffer *buffer, bool second)
{
	bool live = buffer && buffer->live;
	bool one_kind = live && (buffer->oddities & LARTVIO_ODDITY_NOT_INTERLACED);
	uint32_t order = live ? buffer->order : LARTVIO_TOP_FIRST;
	struct view view = { NO_FIELD, NO_FIELD, false };

	if (dev->features.sink_interlaced)
		return view;
	if (format->alternate) {
		if (order == LARTVIO_TOP || order == LARTVIO_BOTTOM)
			view.field = order == LARTVIO_BOTTOM;
	} else if (order == LARTVIO_TOP_FIRST && (one_kind || format->bob) && format->size.height > 1) {
		view.half = second;
		view.field = one_kind ? NO_FIELD : second;
		view.has_second = true;
	}
	return view;
}

static struct lartvio_size true_aspect(const struct lartvio_display_format *format)
{
	struct lartvio_size size = size_of(format->size.width, format->size.height << format->alternate);

	return is_unset(format->aspect) ? usual_aspect(size) : format->aspect;
}

/* As a plan is for a live frame, which may be 16:9, or have fewer rows than its buffer. */
static void suit_frame(struct lartvio_display_plan *plan, bool is_wide, uint32_t rows)
{
	struct lartvio_display_format *format = &plan->format;
	struct lartvio_size aspect = true_aspect(format);

	format->aspect = is_wide && is_unset(format->aspect) ? size_of(4 * aspect.width, 3 * aspect.height) : aspect;
	if (!rows || rows >= format->size.height)
		return;
	/* The encoder has no mode, and can only double. */
	if (!format->raster.mode.pixel_hz)
		format->place.size.height = format->place.size.height / format->size.height * rows;
	format->size.height = rows;
}

/* The picture's true width to its height, in the screen's pixels. */
static void find_shape(const struct lartvio_display_plan *plan, uint64_t *wide, uint64_t *high)
{
	const struct lartvio_mode *mode = &plan->format.raster.mode;
	struct lartvio_size picture = true_aspect(&plan->format);
	struct lartvio_size screen = mode->pixel_hz ? aspect_of(mode) : plan->screen;

	if (!is_unset(plan->format.screen_aspect))
		screen = plan->format.screen_aspect;
	*wide = (uint64_t)picture.width * screen.height * plan->screen.width;
	*high = (uint64_t)picture.height * screen.width * plan->screen.height;
}

static uint32_t scaled(uint32_t length, uint64_t by, uint64_t over, uint32_t most)
{
	uint64_t result = divide(length * by + over / 2, over);

	return result > most ? most : greatest((uint32_t)result, 1);
}

static struct lartvio_size largest_fit(const struct lartvio_display_plan *plan)
{
	struct lartvio_size screen = plan->screen;
	uint64_t wide, high;

	find_shape(plan, &wide, &high);
	return size_of(scaled(screen.height, wide, high, screen.width),
		       scaled(screen.width, high, wide, screen.height));
}

/* In thousandths. */
static uint64_t distortion(const struct lartvio_display_plan *plan, uint32_t width, uint32_t height)
{
	uint64_t wide, high, is, should;

	find_shape(plan, &wide, &high);
	is = width * high;
	should = height * wide;
	return (is > should ? divide(is * 1000, should) : divide(should * 1000, is)) - 1000;
}

/* The largest whole factors that nearly keep the proportions. */
static struct lartvio_size whole_factors(const struct lartvio_display_plan *plan,
					 struct lartvio_size source, struct lartvio_size most)
{
	/* Square pixels stay square, in a frame or in its fields. */
	bool is_square = !distortion(plan, source.width, source.height) ||
			 !distortion(plan, source.width, 2 * source.height);
	uint64_t allowed = is_square ? 0 : LARTVIO_MAX_DISTORTION, best = ~0ull;
	uint32_t room = least(plan->screen.width / source.width, most.width), across, down;
	struct lartvio_size factors = { 1, 1 };

	down = least(plan->screen.height / source.height, most.height);
	for (; down && best > allowed; down--) {
		for (across = 1; across <= room; across++) {
			uint64_t off = distortion(plan, source.width * across, source.height * down);

			if (off < best) {
				best = off;
				factors = size_of(across, down);
			}
		}
	}
	return factors;
}

/* What an upscaler makes of a picture. Without one it stays as it is. */
static struct enlargement enlargement_of(const struct lartvio *dev,
					 const struct lartvio_display_plan *plan, struct view view)
{
	const struct lartvio_display_format *format = &plan->format;
	bool is_half = view.half != NO_FIELD, is_integer = format->enlarge == LARTVIO_ENLARGE_INTEGER;
	struct lartvio_size source = size_of(format->size.width, format->size.height >> is_half), by;
	struct enlargement result = { source, source, false, false, NO_FIELD };

	if (format->size.width > dev->features.enlarger_width)
		return result;
	result.field = view.field;
	if (!is_unset(format->place.size)) {
		result.shown = format->place.size;
		result.smooth_across = !is_integer && result.shown.width != source.width;
		result.smooth_down = !is_integer && result.shown.height != source.height;
	} else if (format->enlarge == LARTVIO_ENLARGE_FIT) {
		result.shown = largest_fit(plan);
		/* A stream's first 16:9 frames may have too many lines. */
		result.shown.height = greatest(result.shown.height, source.height);
		result.smooth_across = true;
		result.smooth_down = true;
	} else {
		by = whole_factors(plan, source, is_integer ? size_of(LARTVIO_MAX_FACTOR, LARTVIO_MAX_FACTOR) :
						 size_of(1, 1u + (is_half || format->alternate)));
		result.shown = size_of(source.width * by.width, source.height * by.height);
		/* Only an even number of repeats can set two fields half a line apart. */
		result.smooth_down = view.field != NO_FIELD && (by.height % 2 || !is_integer);
	}
	return result;
}

/* An axis's step less one, its first index and its phase. Pixels' centres correspond. */
struct walk {
	uint32_t step, index, phase;
};

static struct walk walk_of(uint32_t source, uint32_t shown, bool smooth, uint32_t field)
{
	/* A field's lines lie a quarter of their distance above or below their places. */
	static const int32_t quarters[] = { 1, 3, 2 };
	uint32_t step = (source * ONE_PIXEL + shown / 2) / shown;
	int32_t start = (int32_t)step / 2;
	struct walk walk;

	/* The logic cuts weights to sixteenths, so half of one rounds them. It rounds an index up. */
	if (smooth)
		start -= quarters[field] * ONE_PIXEL / 4 + ONE_PIXEL / 32;
	else
		start -= field ? ONE_PIXEL : ONE_PIXEL / 2;
	walk.step = step - 1;
	walk.index = start > 0;
	walk.phase = walk.index * ONE_PIXEL - (uint32_t)start;
	return walk;
}

static void write_enlargement(struct lartvio *dev, const struct enlargement *how)
{
	struct walk across = walk_of(how->source.width, how->shown.width, how->smooth_across, NO_FIELD);
	struct walk down = walk_of(how->source.height, how->shown.height, how->smooth_down, how->field);

	/* A single line has no second to start from. */
	if (how->source.height == 1) {
		down.index = 0;
		down.phase = 0;
	}
	poke(dev, LARTVIO_ENLARGE_MODE,
	     PUT(ENLARGE_LAST_PIXEL, how->shown.width - 1) |
	     PUT(SMOOTH_ACROSS, how->smooth_across) | PUT(SMOOTH_DOWN, how->smooth_down) |
	     PUT(ENLARGE_ON, !is_same_size(how->source, how->shown) || how->field != NO_FIELD));
	poke(dev, LARTVIO_ENLARGE_ACROSS, PUT(STEP_ACROSS, across.step) | PUT(PHASE_ACROSS, across.phase));
	poke(dev, LARTVIO_ENLARGE_DOWN,
	     PUT(STEP_DOWN, down.step) | PUT(PHASE_DOWN, down.phase / 2) | PUT(FIRST_LINE, down.index));
}
