// SPDX-License-Identifier: MIT OR Apache-2.0
/* How large a picture is on the screen. */

/* One picture in a buffer: only its even or odd lines, and as the top or the bottom field. */
struct view {
	uint32_t half, field;
	bool has_second, is_deinterlaced;
};

/* What a buffer's fields come to. A format may also leave that open. */
enum deinterlace {
	WEAVE,
	BOB,
	ADAPTIVE,
};

static enum deinterlace deinterlace_of(const struct lartvio_display_format *format)
{
	return format->adaptive ? ADAPTIVE : format->bob ? BOB : WEAVE;
}

/* It holds one or both fields of an interlaced frame. */
static bool is_interlaced(const struct lartvio_buffer *captured)
{
	return captured->order != LARTVIO_PROGRESSIVE && !(captured->oddities & LARTVIO_ODDITY_NOT_INTERLACED);
}

/* A buffer's first picture, or its second. Without a buffer, what the format alone implies. */
static struct view view_by(const struct lartvio *dev, const struct lartvio_display_format *format,
			   const struct lartvio_buffer *buffer, uint32_t deinterlace, bool second)
{
	bool live = buffer && buffer->live, one_kind = live && !is_interlaced(buffer);
	uint32_t order = live ? buffer->order : LARTVIO_TOP_FIRST;
	struct view view = { NO_FIELD, NO_FIELD, false, false };

	if (dev->features.sink_interlaced)
		return view;
	if (format->alternate) {
		if (order == LARTVIO_TOP || order == LARTVIO_BOTTOM)
			view.field = order == LARTVIO_BOTTOM;
	} else if (order == LARTVIO_TOP_FIRST && (one_kind || deinterlace != WEAVE) && format->size.height > 1) {
		view.half = second;
		view.field = one_kind ? NO_FIELD : second;
		view.has_second = true;
	}
	view.is_deinterlaced = deinterlace == ADAPTIVE && view.field != NO_FIELD;
	return view;
}

static struct view view_of(const struct lartvio *dev, const struct lartvio_display_format *format,
			   const struct lartvio_buffer *buffer, bool second)
{
	return view_by(dev, format, buffer, buffer ? buffer->deinterlace : deinterlace_of(format), second);
}

/* The picture that asks the most. */
static struct view usual_view(const struct lartvio *dev, const struct lartvio_display_format *format)
{
	struct view view = view_of(dev, format, NULL, false);

	if (format->alternate) {
		view.field = 0;
		view.is_deinterlaced = format->adaptive;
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

/* As many whole lines as fit, at the true proportions. */
static struct lartvio_size integer_size(const struct lartvio_display_plan *plan, struct lartvio_size source)
{
	struct lartvio_size by = whole_factors(plan, source, size_of(LARTVIO_MAX_FACTOR, LARTVIO_MAX_FACTOR));
	uint32_t down = least(LARTVIO_MAX_FACTOR, plan->screen.height / source.height);
	uint64_t wide, high;

	find_shape(plan, &wide, &high);
	for (; down > by.height; down--) {
		uint64_t width = divide(source.height * down * wide + high / 2, high);

		if (width >= source.width && width <= plan->screen.width)
			return size_of((uint32_t)width, source.height * down);
	}
	return size_of(source.width * by.width, source.height * by.height);
}

static struct lartvio_size shown_size(const struct lartvio *dev, const struct lartvio_display_plan *plan,
				      struct lartvio_size stored, bool is_half_height)
{
	struct lartvio_size size;

	if (!is_unset(plan->format.place.size))
		return plan->format.place.size;
	if (plan->format.enlarge == LARTVIO_ENLARGE_INTEGER)
		return integer_size(plan, stored);
	if (plan->format.enlarge == LARTVIO_ENLARGE_NONE)
		return size_of(stored.width, stored.height * whole_factors(plan, stored, size_of(1, 1u + is_half_height)).height);
	size = largest_fit(plan);
	/* A stream's first 16:9 frames may have too many lines. */
	if (!dev->features.four_taps)
		size.height = greatest(size.height, stored.height);
	return size;
}

/* What the scalers make of a picture. Without an upscaler for it, it stays as it is. */
static struct enlargement enlargement_of(const struct lartvio *dev,
					 const struct lartvio_display_plan *plan, struct view view)
{
	const struct lartvio_display_format *format = &plan->format;
	bool is_half = view.half != NO_FIELD, is_placed = !is_unset(format->place.size), repeats[2];
	bool is_free = is_placed ? format->enlarge != LARTVIO_ENLARGE_INTEGER : format->enlarge == LARTVIO_ENLARGE_FIT;
	struct lartvio_size stored = size_of(format->size.width, format->size.height >> is_half << view.is_deinterlaced);
	struct enlargement how = { stored, stored, stored, NO_FIELD, { 0, 0 }, format->scanlines };
	int axis;

	if (dev->features.enlarger_width &&
	    (stored.width <= dev->features.enlarger_width ||
	     (is_placed ? format->place.size.width < stored.width : format->enlarge == LARTVIO_ENLARGE_FIT))) {
		how.shown = shown_size(dev, plan, stored, (is_half || format->alternate) && !view.is_deinterlaced);
		how.source = size_of(least(stored.width, how.shown.width), least(stored.height, how.shown.height));
		how.field = view.is_deinterlaced ? NO_FIELD : view.field;
	}
	repeats[0] = how.shown.width % stored.width == 0;
	/* Only an even number of repeats can set two fields half a line apart. */
	repeats[1] = how.shown.height % (stored.height << (how.field != NO_FIELD)) == 0;
	for (axis = 0; axis < 2; axis++) {
		bool blends = is_free || (axis && (format->enlarge ? !repeats[1] : how.field != NO_FIELD));

		how.filters[axis] = format->filter ? format->filter : blends ? LARTVIO_FILTER_CUBIC : LARTVIO_FILTER_SHARP;
		if (how.filters[axis] == LARTVIO_FILTER_SHARP && repeats[axis])
			how.filters[axis] = LARTVIO_FILTER_NEAREST;
	}
	return how;
}
