// SPDX-License-Identifier: MIT OR Apache-2.0
/* From a capture format to register values. */

bool lartvio_captures(const struct lartvio *dev, uint32_t format)
{
	return has_format(dev, format) && (format != LARTVIO_FORMAT_Y16 || is_sampled(dev)) &&
	       (format != LARTVIO_FORMAT_SBGGR8 || drives_sensor(dev));
}

/* A raster of `size`, within `total` clocks and lines, at `hz`. */
static void set_signal(struct lartvio_capture_plan *plan, struct lartvio_size size,
		       struct lartvio_size total, uint32_t hz)
{
	plan->source = size;
	plan->frames = hz;
	plan->seconds = total.width * total.height;
	plan->frame_ns = hz ? divide(plan->seconds * 1000000000ull, hz) : 0;
	plan->load.lines_a_second = hz / total.width;
}

static enum lartvio_error plan_sensor(struct lartvio *dev, struct lartvio_capture_plan *plan)
{
	const struct lartvio_sensor_mode *mode = &plan->format.sensor;
	uint32_t divider = greatest(mode->divider, 1);
	struct lartvio_size raster;

	TRY(require(dev, mode->resolution < COUNT_OF(ov7660_sizes) && divider <= OV7660_MOST_DIVIDER / sensor_of(dev)->clock_step,
		    "a camera has four resolutions, and divides its clock by up to 64, or an OV7670 by 32"));
	TRY(need_part(dev, mode->resolution < sensor_of(dev)->resolutions, "this camera has only VGA; scale that"));
	raster = ov7660_rasters[mode->resolution];
	set_signal(plan, ov7660_sizes[mode->resolution],
		   size_of(raster.width * divider, sensor_lines(dev, raster)), sensor_hz(dev));
	/* Whole idle lines bring it only near the rate. */
	if (plan->frames >= LARTVIO_CAMERA_RATE * (plan->seconds / divider)) {
		plan->frames = LARTVIO_CAMERA_RATE;
		plan->seconds = divider;
	}
	plan->wire = sensor_wire(&plan->format);
	return LARTVIO_OK;
}

static bool source_has_modes(const struct lartvio *dev)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_RGB ||
	       dev->features.source == LARTVIO_SOURCE_KIND_AXIS;
}

/* What the source sends. It refuses what only this source cannot do. */
static enum lartvio_error plan_signal(struct lartvio *dev, struct lartvio_capture_plan *plan)
{
	struct lartvio_capture_format *format = &plan->format;
	const struct standard *standard = &standards[format->standard];
	const struct lartvio_mode *mode = &format->mode;
	uint32_t kind = dev->features.source;
	bool is_own = kind == LARTVIO_SOURCE_KIND_OWN || (sensor_of(dev) && !drives_sensor(dev));

	TRY(need_part(dev, !format->sampling.pixels || is_sampled(dev),
		      "this design has no analogue source to set the sampling of"));
	TRY(need_part(dev, is_unset(format->own.size) || is_own,
		      "this design has no source of the user's own"));
	TRY(need_part(dev, !mode->pixel_hz || source_has_modes(dev),
		      "this design has no RGB source to set the mode of"));
	plan->wire = LARTVIO_FORMAT_YUYV;
	plan->interlaced = dev->features.source_interlaced;
	if (drives_sensor(dev)) {
		plan->interlaced = false;
		return plan_sensor(dev, plan);
	}
	if (source_has_modes(dev)) {
		TRY(complete_mode(dev, &format->mode, format->standard));
		TRY(require(dev, mode->pixel_hz <= dev->features.source_max_hz,
			    "this design is built for a slower pixel clock"));
		TRY(need_part(dev, !mode->interlaced || kind == LARTVIO_SOURCE_KIND_RGB,
			      "this design has no RGB source to take an interlaced mode"));
		plan->interlaced = mode->interlaced;
		set_signal(plan, picture_of(mode), frame_of(mode), mode->pixel_hz);
		if (formats[format->format].comes_from_rgb)
			plan->wire = LARTVIO_FORMAT_RGB24;
	} else if (is_own) {
		TRY(check_own(dev, &format->own, plan->interlaced, dev->features.source_wide));
		set_signal(plan, format->own.size, format->own.total, format->own.pixel_hz);
	} else {
		set_signal(plan, standard->size, standard->total, STANDARD_HZ);
	}
	if (is_sampled(dev)) {
		TRY(complete_sampling(dev, &format->sampling, format->standard));
		plan->source.width = format->sampling.pixels;
	}
	return LARTVIO_OK;
}

static bool is_full_or_half(uint32_t length, uint32_t whole)
{
	return length == whole || length == whole / 2;
}

/* In a crop of odd height the bottom field is a line short. */
static struct lartvio_size largest_size(const struct lartvio_capture_format *format)
{
	return size_of(format->crop.size.width, format->crop.size.height >> format->alternate);
}

static struct lartvio_size smallest_size(const struct lartvio *dev, const struct lartvio_capture_format *format)
{
	uint32_t ratio = dev->features.area_filter ? LARTVIO_MAX_AREA_RATIO : LARTVIO_MAX_RATIO;
	/* A source's width is in one of these, or is a standard's. */
	uint32_t width = format->mode.across.active + format->own.size.width + format->sampling.pixels;
	bool is_hurried = dev->features.area_filter && width && width < LARTVIO_MIN_AREA_WIDTH;
	struct lartvio_size most = largest_size(format);

	/* Scaling would mix the colours of a mosaic. */
	if (format->format == LARTVIO_FORMAT_SBGGR8)
		return most;
	return size_of(divide_up(most.width, ratio), is_hurried ? most.height : divide_up(most.height, ratio));
}

/* A picture that is higher takes lines from both fields. */
static uint32_t field_lines_of(const struct lartvio *dev, const struct lartvio_capture_format *format)
{
	return divide_up(format->crop.size.height, 1u + (dev->features.source_interlaced || format->mode.interlaced));
}

struct lartvio_sizes lartvio_capture_sizes(const struct lartvio *dev,
					   const struct lartvio_capture_format *format)
{
	const struct format *own = &formats[least(format->format, COUNT_OF(formats) - 1)];
	struct lartvio_size low = smallest_size(dev, format), high = largest_size(format), step;
	/* Pairs of lines that share chroma lie in the same field. */
	bool two_fields = least(format->size.height, high.height) > field_lines_of(dev, format);

	step = size_of(1u + own->is_paired, own->chroma_lines > 1 ? 2u << two_fields : 1);
	if (!dev->features.any_size)
		low = step = size_of(greatest(high.width / 2, 1), greatest(format->crop.size.height / 2, 1));
	return (struct lartvio_sizes){
		size_of(rounded_up(low.width, step.width), rounded_up(low.height, step.height)),
		size_of(high.width - high.width % step.width, high.height - high.height % step.height), step
	};
}

static enum lartvio_error plan_window(struct lartvio *dev, struct lartvio_capture_plan *plan)
{
	struct lartvio_capture_format *format = &plan->format;
	struct lartvio_rect *crop = &format->crop;
	struct lartvio_size *size = &format->size;
	bool is_free = format->mode.pixel_hz || !is_unset(format->own.size), is_whole;
	uint32_t field_lines;

	if (is_unset(crop->size))
		crop->size = plan->source;
	is_whole = is_same_size(crop->size, plan->source);
	TRY(require(dev, is_inside(*crop, plan->source), "the crop does not lie inside the picture"));
	TRY(require(dev, crop->x % 2 == 0 && crop->y % 2 == 0, "the crop's X and Y must be even"));
	TRY(require(dev, crop->size.width % LARTVIO_CROP_STEP == 0 || (is_free && is_whole),
		    "the crop's width must be a multiple of 4"));
	TRY(need_part(dev, plan->interlaced || !format->alternate, "the source has no fields"));
	TRY(require(dev, crop->size.height >= 2 || !format->alternate,
		    "a crop with both fields must have 2 lines"));

	if (is_unset(*size))
		*size = largest_size(format);
	TRY(require(dev, is_within(*size, smallest_size(dev, format), largest_size(format)),
		    "the size must be from the crop's down to 1/32, or without an area filter 1/8, and for Bayer data the crop's"));
	TRY(need_part(dev, dev->features.any_size ||
			   (is_whole && is_full_or_half(size->width, plan->source.width) &&
			    is_full_or_half(size->height, plan->source.height)),
		      "this design has no cropping, and no sizes but full and half"));

	field_lines = field_lines_of(dev, format);
	plan->lines[1] = size->height <= field_lines ? 0 : size->height / 2;
	plan->lines[0] = size->height - plan->lines[1];
	plan->window_lines = format->alternate || (plan->lines[0] == plan->lines[1] && !dev->features.area_filter) ?
			     crop->size.height / 2 : field_lines;
	return check_pairs(dev, format->format, *size, plan->lines[1]);
}

/* The YCbCr of a source of the user's own is stored as it comes. */
uint32_t lartvio_capture_matrix(const struct lartvio *dev, const struct lartvio_capture_format *format)
{
	return matrix_for(format->matrix, dev->features.source_bt709,
			  is_unset(format->own.size) ? format->size : format->own.size);
}

enum lartvio_error lartvio_try_capture_format(struct lartvio *dev,
					      const struct lartvio_capture_format *format,
					      struct lartvio_capture_plan *plan)
{
	struct lartvio_load other = load_with_layer(dev, &dev->display_plan);

	plan->format = *format;
	TRY(need_source(dev));
	TRY(require(dev, format->standard < COUNT_OF(standards), "there is no such standard"));
	TRY(need_part(dev, lartvio_captures(dev, format->format),
		      "this design or source cannot do that pixel format"));
	TRY(plan_signal(dev, plan));
	TRY(plan_window(dev, plan));
	TRY(plan_grid(dev, plan));
	lartvio_layout_of(plan->format.size, format->format, &plan->layout);
	TRY(check_matrix(dev, format->matrix, dev->features.source_bt709));
	plan->layout.matrix = lartvio_capture_matrix(dev, &plan->format);
	set_line_load(&plan->load, format->format, size_of(plan->format.size.width, plan->lines[0]), format->paged);
	plan->load.line_ns = pixels_ns(&plan->format.mode, plan->format.crop.size.width);
	return check_load(dev, &plan->load, &other, dev->display.streaming);
}

static bool is_same_sampling(const struct lartvio_sampling *a, const struct lartvio_sampling *b)
{
	return a->back_porch == b->back_porch && a->skip_lines == b->skip_lines && a->pixels == b->pixels &&
	       a->pixel_wait == b->pixel_wait && a->offset == b->offset && a->gain == b->gain &&
	       a->automatic_gain == b->automatic_gain;
}

static bool is_same_sensor_mode(const struct lartvio_sensor_mode *a, const struct lartvio_sensor_mode *b)
{
	return a->resolution == b->resolution && a->divider == b->divider && a->always_yuv == b->always_yuv &&
	       a->href_low == b->href_low && a->vsync_low == b->vsync_low;
}

static bool is_same_capture(const struct lartvio_capture_format *a, const struct lartvio_capture_format *b)
{
	const struct lartvio_statistics_options *sums = &a->statistics, *others = &b->statistics;

	return a->standard == b->standard && a->format == b->format && a->crop.x == b->crop.x &&
	       a->crop.y == b->crop.y && is_same_size(a->crop.size, b->crop.size) &&
	       is_same_size(a->size, b->size) && a->alternate == b->alternate && a->strict == b->strict &&
	       a->keep_damaged == b->keep_damaged && a->matrix == b->matrix && a->paged == b->paged &&
	       is_same_sampling(&a->sampling, &b->sampling) && is_same_sensor_mode(&a->sensor, &b->sensor) &&
	       is_same_mode(&a->mode, &b->mode) && is_same_own(&a->own, &b->own) && sums->on == others->on &&
	       sums->twelve_rows == others->twelve_rows && sums->spread == others->spread &&
	       sums->phase == others->phase;
}

static void write_source_mode(struct lartvio *dev, const struct lartvio_capture_plan *plan)
{
	const struct lartvio_capture_format *format = &plan->format;
	uint32_t kind = dev->features.source;

	if (is_sampled(dev))
		write_sampling(dev, format);
	else if (sensor_of(dev))
		poke(dev, LARTVIO_SOURCE_MODE,
		     PUT(SOURCE_RAW, plan->wire == LARTVIO_FORMAT_SBGGR8) |
		     PUT(SOURCE_RGB565, plan->wire == LARTVIO_FORMAT_RGB565) |
		     PUT(HREF_LOW, format->sensor.href_low) | PUT(VSYNC_LOW, format->sensor.vsync_low));
	else if (source_has_modes(dev))
		poke(dev, LARTVIO_SOURCE_MODE,
		     PUT(SOURCE_KEEP_RGB, formats[plan->wire].is_rgb) | PUT(SOURCE_INTERLACED, plan->interlaced));
	else if (kind == LARTVIO_SOURCE_KIND_OWN)
		poke(dev, LARTVIO_OWN_SOURCE, format->own.settings);
}

/* The one that the core has, or is to get as it wakes. */
static const struct lartvio_capture_plan *plan_in_force(const struct lartvio *dev)
{
	return dev->has_followed ? &dev->followed_plan : &dev->capture_plan;
}

/* For lines that go `from` so many of the logic's pixels `to` so many. */
static void write_area(struct lartvio *dev, const struct lartvio_capture_plan *plan, uint32_t from, uint32_t to)
{
	uint32_t lines = plan->window_lines, height = plan->format.crop.size.height, rows = plan->lines[0], field;
	bool is_short = plan->lines[1] && height % 2;
	struct area_rows each[2];

	for (field = 0; field < 2; field++) {
		if (plan->format.alternate)
			each[field] = rows_within_field(lines, rows, field);
		else if (plan->lines[1])
			each[field] = rows_within_field(height, rows + plan->lines[1], field);
		else if (plan->interlaced && rows < lines)
			each[field] = rows_of_field(height, rows, 0);
		else
			each[field] = rows_of_picture(lines, rows);
	}
	poke(dev, LARTVIO_AREA_MODE,
	     PUT(AREA_STEP, area_step(from, to)) | PUT(AREA_LINEAR, each[0].linear) | PUT(AREA_SHORT, is_short));
	poke(dev, LARTVIO_AREA_PITCH, PUT(AREA_LINE, each[0].line) | PUT(AREA_ROW, each[0].row));
	poke(dev, LARTVIO_AREA_START, PUT(AREA_ABOVE0, each[0].above) | PUT(AREA_ABOVE1, each[1].above));
	poke(dev, LARTVIO_AREA_SURPLUS,
	     PUT(AREA_SURPLUS0, lines - rows) |
	     PUT(AREA_SURPLUS1, lines - is_short - (plan->lines[1] ? plan->lines[1] : rows)));
}

/* The registers that are the same for every buffer. */
static void write_capture_plan(struct lartvio *dev)
{
	const struct lartvio_capture_plan *plan = plan_in_force(dev);
	const struct lartvio_capture_format *format = &plan->format;
	/* The logic takes two bytes of a mosaic as one pixel, and counts lines within a field. */
	uint32_t pair = plan->wire == LARTVIO_FORMAT_SBGGR8 ? 2 : 1, fields = 1u + plan->interlaced;
	uint32_t width = format->size.width / pair, window = format->crop.size.width / pair;
	uint32_t left = format->crop.x / pair;
	bool is_television = dev->features.source_interlaced && dev->features.source != LARTVIO_SOURCE_KIND_OWN;

	if (!dev->capture.has_format)
		return;
	poke(dev, LARTVIO_CAPTURE_MODE,
	     PUT(CAPTURE_FORMAT, format->format) |
	     PUT(CAPTURE_CONVERT, formats[format->format].comes_from_rgb && !formats[plan->wire].is_rgb) |
	     PUT(CAPTURE_ANY_FIELD, format->alternate) |
	     PUT(CAPTURE_TOLERANT, !format->strict) |
	     PUT(CAPTURE_KEEP, format->keep_damaged) |
	     PUT(CAPTURE_BT709, plan->layout.matrix == LARTVIO_MATRIX_BT709) |
	     PUT(SOURCE_525, is_television && format->standard == LARTVIO_STANDARD_NTSC) |
	     PUT(SOURCE_HALF_LINE, standards[format->standard].total.width / 16));
	poke(dev, LARTVIO_CAPTURE_SOURCE,
	     PUT(SOURCE_LAST_PIXEL, plan->source.width / pair - 1) |
	     PUT(SOURCE_LINES, divide_up(plan->source.height, fields)));
	poke(dev, LARTVIO_CAPTURE_COLUMNS,
	     PUT(CROP_LEFT, left) | PUT(CROP_RIGHT, left + window - 1));
	poke(dev, LARTVIO_CAPTURE_ROWS,
	     PUT(CROP_TOP, format->crop.y / fields) | PUT(CROP_LINES, plan->window_lines));
	poke(dev, LARTVIO_CAPTURE_SCALE, PUT(SCALE_WIDTH, width) | PUT(SCALE_REMAINDER, window % width));
	poke(dev, LARTVIO_CAPTURE_RATIO, PUT(SCALE_WHOLE, window / width - 1));
	if (dev->features.area_filter)
		write_area(dev, plan, window, width);
	if (format->statistics.on)
		write_grid(dev, plan);
	write_source_mode(dev, plan);
}

static void write_capture_job(struct lartvio *dev, const struct lartvio_buffer *buffer)
{
	const struct lartvio_capture_plan *plan = plan_in_force(dev);
	struct transfer transfer = {
		&plan->layout, plan->format.format, 0, 0, plan->format.size.width,
		{ { 0, 1 }, plan->lines[1] ? 2 : 1, { plan->lines[0], plan->lines[1] } }
	};

	write_transfer(dev, LARTVIO_CAPTURE_CHANNEL, buffer, &transfer);
	if (plan->format.format == LARTVIO_FORMAT_EDGES)
		poke(dev, LARTVIO_EDGES,
		     PUT(EDGE_THRESHOLD, dev->edges.threshold) | PUT(EDGE_FILTER, dev->edges.filter) |
		     PUT(EDGE_PULL, dev->edges.pull));
	if (dev->features.key)
		poke(dev, LARTVIO_CAPTURE_AGAIN, PUT(CAPTURE_REPEAT, dev->job_repeats));
}

enum lartvio_error lartvio_set_edges(struct lartvio *dev, const struct lartvio_edges *edges)
{
	TRY(need_part(dev, has_format(dev, LARTVIO_FORMAT_EDGES), "this design has no edges"));
	TRY(require(dev, edges->filter <= LARTVIO_EDGE_FILTER_PATTERN && edges->pull <= LARTVIO_MAX_EDGE_PULL,
		    "there are three edge filters, and the pull of smoothing goes up to 4"));
	dev->edges = *edges;
	return LARTVIO_OK;
}

static enum lartvio_order order_of(const struct lartvio_capture_plan *plan, uint32_t result)
{
	if (plan->interlaced && plan->lines[1])
		return LARTVIO_TOP_FIRST;
	if (!plan->interlaced || (GET(ODDITIES0, result) & LARTVIO_ODDITY_NOT_INTERLACED))
		return LARTVIO_PROGRESSIVE;
	return GET(FIELD0, result) ? LARTVIO_BOTTOM : LARTVIO_TOP;
}
