// SPDX-License-Identifier: MIT OR Apache-2.0
/* Live video follows its source between 50 and 60 Hz, and between 4:3 and 16:9, in the buffers that it has. */

/*
 * The standard that a television source has locked to. Fields that suit both are taken for the format's.
 * A decoder's word counts only if its clock and its lines reach the core.
 */
static enum lartvio_error read_locked_standard(struct lartvio *dev, uint32_t *standard)
{
	bool is_525 = dev->capture.has_format && plan_in_force(dev)->format.standard == LARTVIO_STANDARD_NTSC;
	bool fits_525 = false, fits_625;

	if (is_sampled(dev)) {
		uint32_t status = peek(dev, LARTVIO_ANALOGUE_STATUS);

		fits_525 = GET(FIELDS_FIT_525, status);
		fits_625 = GET(FIELDS_FIT_625, status);
	} else {
		TRY(ask_for_rate(dev, &fits_525));
		fits_625 = !fits_525;
	}
	if (!(fits_525 || fits_625) || !has_raster(dev))
		return LARTVIO_E_NO_SIGNAL;
	*standard = fits_525 && (is_525 || !fits_625) ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
	return LARTVIO_OK;
}

void lartvio_follow_source(struct lartvio *dev)
{
	dev->follows = dev->capture.streaming;
}

/* Two taps cannot shrink, so a 16:9 picture on a narrower screen may need fewer lines. */
static uint32_t most_rows(struct lartvio *dev)
{
	struct lartvio_display_plan plan = dev->display_plan;

	if (!dev->display.has_format || plan.format.enlarge != LARTVIO_ENLARGE_FIT || dev->job_repeats || !is_wide(dev))
		return ~0u;
	suit_frame(&plan, true, 0);
	return largest_fit(&plan).height;
}

/* The same part of another standard's picture, in no more rows than the buffers have. */
static struct lartvio_capture_format adapted(struct lartvio *dev, uint32_t standard)
{
	struct lartvio_capture_format format = dev->capture_plan.format;
	uint32_t from = standards[format.standard].size.height, to = standards[standard].size.height, room;
	bool has_one_field = format.alternate || !dev->capture_plan.lines[1];

	if (from != to) {
		format.crop.y = (format.crop.y * to / from) & ~1u;
		format.crop.size.height = (format.crop.size.height * to / from) & ~1u;
	}
	room = least(most_rows(dev), divide_up(format.crop.size.height, 1u + has_one_field));
	/* Whole pairs of lines in each field, for 4:2:0. */
	if (room < format.size.height)
		format.size.height = room & ~3u;
	if (is_sampled(dev)) {
		struct lartvio_sampling usual = *lartvio_default_sampling(dev, format.standard);

		usual.automatic_gain = true;
		if (is_same_sampling(&format.sampling, &usual))
			format.sampling.pixels = 0;
	}
	format.standard = standard;
	return format;
}

/* Starts afresh if live video has changed. */
static void follow_source(struct lartvio *dev)
{
	struct lartvio_capture_plan *next = &dev->next_plan;
	struct lartvio_capture_format format;
	const char *why = dev->why;
	uint32_t standard;
	bool has_changed;

	if (!(dev->follows || dev->job_repeats) || dev->capture.engine != ENGINE_RUNNING)
		return;
	/* Asking a chip takes time. */
	has_changed = (is_sampled(dev) || (dev->is_in_doubt && drives_decoder(dev))) &&
		      dev->capture_plan.format.standard != LARTVIO_STANDARD_MINIATURE &&
		      !read_locked_standard(dev, &standard);
	dev->is_in_doubt = false;
	if (has_changed) {
		format = adapted(dev, standard);
		has_changed = !lartvio_try_capture_format(dev, &format, next) &&
			      !is_same_capture(&next->format, &plan_in_force(dev)->format);
		next->layout = dev->capture_plan.layout;
	}
	dev->why = why;
	/* Keyed video's window keeps its size. */
	if (!has_changed || (dev->job_repeats && rows_of(next)))
		return;
	dev->has_next = true;
	begin_halt(dev, &dev->capture, BITS_OF(CAPTURE_ENABLE));
	service_capture(dev);
}
