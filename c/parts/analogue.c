// SPDX-License-Identifier: MIT OR Apache-2.0
/* The analogue sources: a bare ADC, in grey or in colour, and Videc. */

static bool decodes_colour(const struct lartvio *dev)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_COMPOSITE_COLOUR;
}

static bool is_sampled(const struct lartvio *dev)
{
	return decodes_colour(dev) || dev->features.source == LARTVIO_SOURCE_KIND_VIDEC ||
	       dev->features.source == LARTVIO_SOURCE_KIND_COMPOSITE;
}

static bool is_videc(const struct lartvio *dev)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_VIDEC;
}

static bool has_bare_adc(const struct lartvio *dev)
{
	return is_sampled(dev) && !is_videc(dev);
}

static bool is_wide(struct lartvio *dev)
{
	return is_sampled(dev) && GET(WIDE_SCREEN, peek(dev, LARTVIO_ANALOGUE_STATUS));
}

const struct lartvio_sampling *lartvio_default_sampling(const struct lartvio *dev,
							uint32_t standard)
{
	if (!is_sampled(dev) || standard >= COUNT_OF(bt601_samplings[0]))
		return NULL;
	return &bt601_samplings[is_videc(dev)][standard];
}

static enum lartvio_error complete_sampling(struct lartvio *dev, struct lartvio_sampling *sampling,
					    uint32_t standard)
{
	const struct lartvio_sampling *usual = lartvio_default_sampling(dev, standard);

	TRY(need_part(dev, usual, "an analogue source has no miniature raster"));
	if (!sampling->pixels) {
		*sampling = *usual;
		sampling->automatic_gain = true;
	}
	TRY(require(dev, sampling->pixel_wait >= 1 && sampling->pixel_wait <= LARTVIO_MAX_PIXEL_WAIT,
		    "the clocks between pixels must be from 1 to 15"));
	TRY(require(dev, sampling->pixels >= 4 && sampling->pixels <= LARTVIO_MAX_SAMPLED_PIXELS,
		    "the pixels a line must be from 4 to 1020"));
	TRY(require(dev, sampling->gain <= front_end_gains[is_videc(dev)][1],
		    "the gain must be at most 255, and on Videc 15"));
	TRY(require(dev, sampling->skip_lines <= 255, "the lines to skip must be at most 255"));
	return require(dev, least(sampling->back_porch, LARTVIO_LAST_SAMPLE_CLOCK + 1) +
			    sampling->pixels * (sampling->pixel_wait + 1) <= LARTVIO_LAST_SAMPLE_CLOCK,
		       "a line's last pixel must come within 1712 clocks");
}

static void write_sampling(struct lartvio *dev, const struct lartvio_capture_format *format)
{
	const struct lartvio_sampling *sampling = &format->sampling;
	bool raw = format->format == LARTVIO_FORMAT_Y16;
	/* Half a code more makes the high byte a rounded one. */
	int32_t half = raw ? 0 : 128;

	poke(dev, LARTVIO_SOURCE_MODE, PUT(SOURCE_RAW, raw));
	poke(dev, LARTVIO_ANALOGUE_TIMING,
	     PUT(BACK_PORCH, sampling->back_porch) | PUT(SKIP_LINES, sampling->skip_lines) |
	     PUT(PIXEL_WAIT, sampling->pixel_wait));
	poke(dev, LARTVIO_ANALOGUE_LEVELS,
	     PUT(LEVEL_GAIN, sampling->gain * front_end_gains[is_videc(dev)][0]) |
	     PUT(LEVEL_OFFSET, bounded(sampling->offset, -32768, 32767 - half) + half) |
	     PUT(LEVEL_AUTOMATIC, sampling->automatic_gain));
}

/* They are the SAA7113's, in that chip's units. */
static void write_colour_controls(struct lartvio *dev)
{
	const struct lartvio_controls *controls = &dev->controls;
	uint32_t nominal = LARTVIO_NOMINAL_CONTRAST, most = LARTVIO_MAX_PICTURE_GAIN;

	poke(dev, LARTVIO_COLOUR_CONTROLS,
	     PUT(COLOUR_BRIGHTNESS, controls->brightness ^ 128) |
	     PUT(COLOUR_CONTRAST, ((128 * least(controls->contrast, most) + nominal / 2) / nominal) ^ 128) |
	     PUT(COLOUR_SATURATION, least(controls->saturation, most) ^ 64) | PUT(COLOUR_HUE, controls->hue));
}
