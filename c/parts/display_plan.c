// SPDX-License-Identifier: MIT OR Apache-2.0
/* Checks a display format, and works out what follows from it. */

static bool is_panel(const struct lartvio *dev)
{
	return dev->features.display &&
	       (dev->features.sink == LARTVIO_SINK_KIND_RGB || dev->features.sink == LARTVIO_SINK_KIND_LVDS);
}

static bool is_stream(const struct lartvio *dev)
{
	return dev->features.display && dev->features.sink == LARTVIO_SINK_KIND_AXIS;
}

static bool is_hdmi(const struct lartvio *dev)
{
	return dev->features.display && dev->features.sink == LARTVIO_SINK_KIND_HDMI;
}

static bool is_monitor(const struct lartvio *dev)
{
	return is_hdmi(dev) || (dev->features.display && dev->features.sink == LARTVIO_SINK_KIND_DVI);
}

static bool is_encoder(const struct lartvio *dev)
{
	return dev->features.sink == LARTVIO_SINK_KIND_ADV7171;
}

static void fill_in(uint32_t *value, uint32_t usual)
{
	if (!*value)
		*value = usual;
}

static enum lartvio_error complete_panel(struct lartvio *dev, struct lartvio_panel *panel)
{
	uint32_t kind = dev->features.sink;
	bool is_ssd1963 = kind == LARTVIO_SINK_KIND_SSD1963;

	TRY(need_part(dev, !panel->bits_18 || is_panel(dev) || is_ssd1963, "18 bits need a panel"));
	TRY(need_part(dev, !panel->jeida || kind == LARTVIO_SINK_KIND_LVDS, "JEIDA's order needs LVDS"));
	TRY(need_part(dev, !panel->falling_edge || kind == LARTVIO_SINK_KIND_RGB || is_ssd1963,
		      "the clock's edge needs the RGB sink or an SSD1963"));
	TRY(need_part(dev, !panel->de_low || kind == LARTVIO_SINK_KIND_RGB, "DE's polarity needs the RGB sink"));
	fill_in(&panel->pwm_hz, LARTVIO_PANEL_PWM_HZ);
	fill_in(&panel->power_us, LARTVIO_PANEL_POWER_US);
	fill_in(&panel->backlight_us, LARTVIO_PANEL_BACKLIGHT_US);
	fill_in(&panel->off_us, LARTVIO_PANEL_OFF_US);
	return require(dev, panel->pwm_hz >= LARTVIO_MIN_PWM_HZ && panel->pwm_hz <= LARTVIO_MAX_PWM_HZ,
		       "the backlight's PWM must be from 100 to 50,000 Hz");
}

/* What the sink shows. It refuses what only this sink cannot do. */
static enum lartvio_error plan_screen(struct lartvio *dev, struct lartvio_display_plan *plan)
{
	struct lartvio_raster *raster = &plan->format.raster;
	bool has_modes = is_panel(dev) || is_monitor(dev) || is_stream(dev) || lcd_of(dev);

	TRY(need_part(dev, is_unset(raster->own.size) || dev->features.sink == LARTVIO_SINK_KIND_OWN,
		      "this design has no sink of the user's own"));
	TRY(need_part(dev, !raster->mode.pixel_hz || has_modes,
		      "this design has no monitor or panel to set the mode of"));
	TRY(require(dev, !raster->mode.pixel_hz || !raster->mode.interlaced, "no sink takes an interlaced mode"));
	TRY(complete_panel(dev, &raster->panel));
	TRY(require(dev, raster->range <= LARTVIO_RANGE_LIMITED, "there is no such range"));
	TRY(need_part(dev, !raster->range || is_monitor(dev), "this design has no DVI or HDMI sink to set the range of"));
	if (lcd_of(dev)) {
		TRY(complete_lcd_mode(dev, raster));
		/* It waits for memory, so it asks no rate of the bus. */
		plan->screen = picture_of(&raster->mode);
		plan->load.lines_a_second = 0;
		return LARTVIO_OK;
	}
	if (has_modes) {
		TRY(complete_mode(dev, &raster->mode, raster->standard));
		plan->screen = picture_of(&raster->mode);
		plan->load.lines_a_second = raster->mode.pixel_hz / total_of(&raster->mode.across);
		TRY(require(dev, raster->mode.pixel_hz <= dev->features.sink_max_hz,
			    "this design is built for a slower pixel clock"));
		TRY(require(dev, !dev->bus.max_pixel_hz || raster->mode.pixel_hz <= dev->bus.max_pixel_hz,
			    "this board's pins cannot send so fast a pixel clock"));
		return require(dev, !dev->bus.can_make_pixel_clock ||
				    dev->bus.can_make_pixel_clock(dev->bus.context, raster->mode.pixel_hz),
			       "this board cannot make the mode's pixel clock");
	}
	if (is_encoder(dev)) {
		plan->screen = standards[raster->standard].size;
		plan->load.lines_a_second = STANDARD_HZ / standards[raster->standard].total.width;
		return require(dev, raster->hsync_trim >= -8 && raster->hsync_trim <= 7,
			       "the HSYNC trim must be from -8 to 7");
	}
	TRY(check_own(dev, &raster->own, dev->features.sink_interlaced, dev->features.sink_wide));
	plan->screen = raster->own.size;
	plan->load.lines_a_second = raster->own.pixel_hz / raster->own.total.width;
	return LARTVIO_OK;
}

static enum lartvio_error check_pan(struct lartvio *dev, const struct lartvio_display_format *format,
				    uint32_t x, uint32_t y)
{
	struct lartvio_rect window = { x, y, format->size };
	const struct format *own = &formats[format->format];

	TRY(require(dev, is_inside(window, format->virtual_size),
		    "the picture does not lie inside the virtual size"));
	TRY(require(dev, !own->chroma_planes || (x % 8 == 0 && (own->chroma_lines == 1 || y % 4 == 0)),
		    "with planes X must be a multiple of 8, and in 4:2:0 Y of 4"));
	return require(dev, !own->is_paired || x % 2 == 0, "X in a 4:2:2 format must be even");
}

static bool is_stride(uint32_t stride, uint32_t line_bytes)
{
	return stride % 4 == 0 && stride >= line_bytes && stride <= BITS_OF(STRIDE_WORDS) / 2;
}

static enum lartvio_error check_padding(struct lartvio *dev, const struct lartvio_layout *layout, uint32_t planes)
{
	uint32_t n;

	TRY(require(dev, is_stride(layout->stride, layout->line_bytes) &&
			 (!planes || is_stride(layout->chroma_stride, layout->line_bytes / planes)),
		    "a stride must be whole words, from a line's to 16,380 bytes"));
	for (n = 1; n <= planes; n++)
		TRY(require(dev, layout->starts[n] % 4 == 0 && layout->starts[n] < layout->ends[n],
			    "a plane must begin on a word, and end before the last address"));
	return LARTVIO_OK;
}

static bool is_once_or_twice(uint32_t shown, uint32_t length)
{
	return shown == length || shown == 2 * length;
}

static enum lartvio_error check_filter(struct lartvio *dev, const struct lartvio_display_format *format)
{
	bool is_simple = !format->filter || format->filter == LARTVIO_FILTER_LINEAR || format->filter == LARTVIO_FILTER_NEAREST;

	TRY(require(dev, format->enlarge <= LARTVIO_ENLARGE_FIT && format->filter <= LARTVIO_FILTER_NEAREST,
		    "there is no such way to enlarge, or no such filter"));
	TRY(require(dev, format->bob + format->adaptive + format->weave <= 1, "choose one way to deinterlace at most"));
	TRY(require(dev, format->scanlines <= 100, "the scanlines' strength must be from 0 to 100"));
	return need_part(dev, dev->features.four_taps || (is_simple && !format->scanlines),
			 "this design has no four-tap upscaler, for that filter or for scanlines");
}

/* Gives the largest picture that it takes. */
static enum lartvio_error check_enlarging(struct lartvio *dev, const struct lartvio_display_plan *plan,
					  struct lartvio_size *most)
{
	const struct lartvio_display_format *format = &plan->format;
	struct lartvio_size room = plan->screen, place = format->place.size;
	bool is_placed = !is_unset(place), grows = is_placed && !is_same_size(place, format->size);
	uint32_t bytes = formats[format->format].bytes, shrink = 1;

	*most = room;
	TRY(require(dev, !is_placed || (is_inside(format->place, room) && format->place.x % 2 == 0),
		    "the picture's place must lie inside the raster, at an even X"));
	TRY(check_filter(dev, format));
	if (grows && is_encoder(dev)) {
		TRY(require(dev, is_once_or_twice(place.width, format->size.width) &&
				 is_once_or_twice(place.height, format->size.height),
			    "the encoder shows a picture at its size, or doubled"));
		grows = false;
	}
	TRY(require(dev, is_within(true_aspect(format), size_of(1, 1), size_of(0xffff, 0xffff)) &&
			 (is_unset(format->screen_aspect) ||
			  is_within(format->screen_aspect, size_of(1, 1), size_of(0xffff, 0xffff))),
		    "each side of an aspect must be from 1 to 65,535"));
	if (!grows && !format->enlarge && !format->bob && !format->adaptive && !format->alternate)
		return LARTVIO_OK;
	TRY(need_part(dev, dev->features.enlarger_width, "this design has no upscaler"));
	if (is_placed || format->enlarge == LARTVIO_ENLARGE_FIT) {
		room = is_placed ? place : largest_fit(plan);
		shrink = dev->features.four_taps ? LARTVIO_MAX_SHRINK : 1;
	}
	*most = size_of(room.width > dev->features.enlarger_width ? dev->features.enlarger_width : room.width * shrink,
			room.height * shrink);
	if (!format->adaptive)
		return LARTVIO_OK;
	TRY(need_part(dev, dev->features.deinterlacer, "this design has no deinterlacer"));
	/* A line must fit its RAM, from any byte of a word on. */
	most->width = least(most->width, (4 * dev->features.enlarger_width - 3 * (bytes % 2)) / bytes);
	most->height >>= format->alternate;
	return need_part(dev, formats[format->format].has_byte_components,
			 "the deinterlacer needs a packed pixel format of whole bytes; choose one, or bob");
}

static enum lartvio_error plan_buffers(struct lartvio *dev, struct lartvio_display_plan *plan)
{
	struct lartvio_display_format *format = &plan->format;
	struct lartvio_layout *layout = &plan->layout;
	struct lartvio_size smallest = { 1, 1 }, largest;

	if (is_encoder(dev))
		smallest = format->raster.standard == LARTVIO_STANDARD_MINIATURE ? size_of(4, 2) :
										   size_of(LARTVIO_ENCODER_MIN_WIDTH, LARTVIO_ENCODER_MIN_HEIGHT);
	if (is_unset(format->size))
		format->size = plan->screen;
	if (is_unset(format->virtual_size))
		format->virtual_size = format->size;
	TRY(check_enlarging(dev, plan, &largest));
	TRY(require(dev, is_within(format->size, smallest, largest),
		    "the picture must fit the raster, or the scalers' limits, and on the encoder have at least 144x80"));
	TRY(require(dev, is_within(format->virtual_size, format->size, size_of(LARTVIO_MAX_VIRTUAL, LARTVIO_MAX_VIRTUAL)),
		    "the virtual size must be from the picture's to 4000x4000"));
	TRY(check_pairs(dev, format->format, format->size, false));
	TRY(check_pairs(dev, format->format, format->virtual_size, false));
	*layout = padded_layout(format->virtual_size, format->format, format->stride, format->chroma_stride,
				format->chroma_starts);
	format->stride = layout->stride;
	TRY(check_padding(dev, layout, formats[format->format].chroma_planes));
	return check_pan(dev, format, format->pan_x, format->pan_y);
}

static uint32_t doubled_within(uint32_t length, uint32_t room)
{
	return length <= room / 2 ? 2 * length : length;
}

/* The picture in the raster, after doubling or enlarging. */
static struct lartvio_rect place_of(const struct lartvio *dev,
				    const struct lartvio_display_plan *plan, struct view view)
{
	struct lartvio_rect place = plan->format.place;
	struct lartvio_size size = plan->format.size, screen = plan->screen;
	bool is_placed = !is_unset(place.size);

	if (!is_encoder(dev))
		place.size = enlargement_of(dev, plan, view).shown;
	else if (!is_placed)
		place.size = size_of(doubled_within(size.width, screen.width),
				     doubled_within(size.height, screen.height));
	if (!is_placed) {
		/* An even left edge keeps the picture's pairs together. */
		place.x = (screen.width - place.size.width) / 4 * 2;
		place.y = (screen.height - place.size.height) / 2;
	}
	return place;
}

static struct field_lines lines_of(const struct lartvio *dev, const struct lartvio_display_plan *plan,
				   struct view view)
{
	struct lartvio_rect place = place_of(dev, plan, view);
	uint32_t height = plan->format.size.height, lower = 1 - place.y % 2;

	/* The top field is the buffer's even lines, wherever the pan begins. */
	if (view.half != NO_FIELD)
		return (struct field_lines){ { (view.half + plan->format.pan_y) % 2, 0 }, 2, { height / 2, 0 } };
	if (!dev->features.sink_interlaced || place.size.height != height)
		return (struct field_lines){ { 0, 0 }, 1, { height, dev->features.sink_interlaced * height } };
	return (struct field_lines){ { !lower, lower }, 2, { (height + lower) / 2, (height + !lower) / 2 } };
}

/* An 8080 panel's display takes no planes. */
bool lartvio_shows(const struct lartvio *dev, uint32_t format)
{
	return dev->features.display && has_format(dev, format) && formats[format].can_be_shown &&
	       !(formats[format].chroma_planes && lcd_of(dev));
}

/* The rows from the display's first read to its picture. */
static uint32_t lead_rows(const struct lartvio *dev, const struct lartvio_mode *mode)
{
	return least(dev->features.four_taps || dev->features.deinterlacer ? LONG_LEAD_ROWS : LEAD_ROWS,
		     blanking_of(&mode->down) - 2);
}

/* Refuses what the shrinker has no time for, and a picture that begins before its first lines can have come. */
static enum lartvio_error check_pace(struct lartvio *dev, const struct lartvio_display_plan *plan, struct view view)
{
	const struct lartvio_mode *mode = &plan->format.raster.mode;
	struct enlargement how = enlargement_of(dev, plan, view);
	uint32_t line_clocks = divide_up(plan->load.line_bytes, 4) * word_clocks(dev, &plan->load);
	uint32_t pixel_clocks = shrinks(&how) ? how.stored.width + LARTVIO_SHRINK_PAUSE : 0, first_rows, rows, clocks, lead;

	if (!mode->pixel_hz || !(view.is_deinterlaced || (dev->features.four_taps && needs_upscaler(&how))))
		return LARTVIO_OK;
	rows = plan->load.lines_a_second * greatest(how.source.height, divide_up(how.shown.height, 2)) / how.shown.height;
	if (divide(100ull * pixel_clocks * divide_up(how.stored.height, how.source.height) * rows, dev->bus.clock_hz) >
	    LARTVIO_LOAD_LIMIT)
		return fail(dev, LARTVIO_E_BANDWIDTH, "the display's downscaler is too slow for this picture; choose a smaller one, or a faster clock");
	first_rows = least(how.source.height, (uint32_t)(start_of(dev, &how, true) / ONE_PIXEL + 1));
	rows = divide_up(first_rows * how.stored.height, how.source.height);
	clocks = greatest((view.is_deinterlaced ? 4 * (rows / 2 + 2) : rows) * line_clocks * 3 / 2, rows * pixel_clocks);
	lead = (lead_rows(dev, mode) + place_of(dev, plan, view).y) * total_of(&mode->across);
	return require(dev, first_rows * how.source.width <= lead &&
			    (uint64_t)clocks * mode->pixel_hz <= (uint64_t)lead * dev->bus.clock_hz,
		       "the mode has too few blank lines to fetch the first lines of this picture for the scaler");
}

enum lartvio_error lartvio_try_display_format(struct lartvio *dev,
					      const struct lartvio_display_format *format,
					      struct lartvio_display_plan *plan)
{
	struct lartvio_load *load = &plan->load, whole;
	struct enlargement how;
	struct view view;
	uint32_t lines;

	plan->format = *format;
	TRY(need_part(dev, dev->features.display, "this design has no display"));
	TRY(require(dev, format->raster.standard < COUNT_OF(standards), "there is no such standard"));
	TRY(need_part(dev, lartvio_shows(dev, format->format), "this design cannot show that pixel format"));
	TRY(plan_screen(dev, plan));
	TRY(plan_buffers(dev, plan));
	TRY(check_matrix(dev, format->matrix, dev->features.sink_bt709));
	/* A sink that takes YCbCr gets a buffer's as it is. */
	plan->layout.matrix = matrix_for(format->matrix, dev->features.sink_bt709,
					 dev->features.sink_takes_rgb ? plan->layout.size : plan->screen);
	view = usual_view(dev, &plan->format);
	TRY(check_pairs(dev, format->format, plan->format.size, lines_of(dev, plan, view).step == 2));

	how = enlargement_of(dev, plan, view);
	set_line_load(load, format->format,
		      size_of(plan->format.size.width, divide_up(how.stored.height, 1u + dev->features.sink_interlaced)),
		      format->paged);
	plan->shrinks = shrinks(&how);
	if (plan->shrinks || view.is_deinterlaced)
		load->beat_bytes = 0;
	TRY(check_pace(dev, plan, view));
	/*
	 * Only a FIFO that holds a whole line can spread it over the rows that show it, and the
	 * first two lines must come within a few rows all the same.
	 */
	lines = load->line_bytes / 4 + LARTVIO_FIFO_SLACK <= dev->features.fifo_depth ?
		divide_up(how.shown.height, 2) : how.shown.height;
	/* The deinterlacer reads four fields for each frame. */
	lines = greatest(lines, how.stored.height) << view.is_deinterlaced;
	load->lines_a_second = (uint32_t)divide((uint64_t)load->lines_a_second * lines, how.shown.height);
	load->line_ns = lcd_of(dev) ? 0 : pixels_ns(&plan->format.raster.mode, how.shown.width);
	whole = load_with_layer(dev, plan);
	return check_load(dev, &whole, &dev->capture_plan.load, dev->capture.streaming);
}
