// SPDX-License-Identifier: MIT OR Apache-2.0
/* What a monitor is sent beside its pixels, by CTA-861's rules. */

/* The mode's first code; or the table's end, whose code is 0. */
static const struct coded_mode *code_of_mode(const struct lartvio_mode *mode)
{
	const struct coded_mode *own = video_codes;

	while (own->code && !(is_same_timing(&own->mode, mode) &&
			      1000ull * apart(own->mode.pixel_hz, mode->pixel_hz) <=
			      (uint64_t)VIC_TOLERANCE * own->mode.pixel_hz))
		own++;
	return own;
}

static bool is_near_shape(struct lartvio_size shape, uint32_t wide, uint32_t high)
{
	uint32_t one = shape.width * high, other = shape.height * wide;

	return 1000ull * apart(one, other) <= (uint64_t)SHAPE_TOLERANCE * least(one, other);
}

static uint32_t aspect_code(struct lartvio_size shape)
{
	return is_near_shape(shape, 4, 3) + 2u * is_near_shape(shape, 16, 9);
}

/* Writes HDMI's own registers, and gives the signal. */
static struct lartvio_monitor_signal write_hdmi(struct lartvio *dev, const struct lartvio_display_format *format,
						struct lartvio_monitor monitor)
{
	const struct lartvio_mode *mode = &format->raster.mode;
	const struct coded_mode *coded = code_of_mode(mode);
	uint32_t blanking = blanking_of(&mode->across), lines = mode->pixel_hz / total_of(&mode->across);
	uint32_t packets = least((blanking - least(blanking, ISLAND_CLOCKS)) / PACKET_CLOCKS, MOST(ISLAND_PACKETS));
	uint32_t aspect = aspect_code(is_unset(format->screen_aspect) ? aspect_of(mode) : format->screen_aspect), range;
	bool by_default = coded->code > FAIL_SAFE_CODE, repeats = coded->code && mode->down.active <= REPEATED_LINES;
	struct lartvio_monitor_signal signal = { .limited = format->raster.range == LARTVIO_RANGE_LIMITED };

	signal.range_is_known = !signal.limited;
	if (!is_hdmi(dev))
		return signal;
	if (!monitor.hdmi || !packets || mode->across.active < LONG_CONTROL_CLOCKS ||
	    mode->across.back < LEAST_BACK_PORCH) {
		poke(dev, LARTVIO_HDMI_MODE, 0);
		poke(dev, LARTVIO_HDMI_AVI, 0);
		return signal;
	}
	signal.vic = (uint8_t)coded->code;
	/* Only a television's own sizes have a code for each shape. */
	if (coded->code && coded[1].code == coded->code + 1 && is_same_mode(&coded[1].mode, &coded->mode)) {
		signal.vic += aspect == 2;
		aspect = greatest(aspect, 1);
	} else if (coded->code) {
		aspect = aspect_code(aspect_of(mode));
	}
	signal.hdmi = true;
	signal.audio = monitor.audio && mode->pixel_hz >= LARTVIO_MIN_DVI_HZ && lines >= AUDIO_LINE_RATE &&
		       lines * packets >= AUDIO_PACKET_RATE;
	signal.limited |= !format->raster.range && by_default;
	signal.range_is_known = signal.limited == by_default || monitor.either_range;
	range = (uint32_t)signal.range_is_known << !signal.limited;
	poke(dev, LARTVIO_HDMI_MODE,
	     PUT(ISLAND_PACKETS, packets) | PUT(PIXEL_REPETITION, repeats) | PUT(AUDIO_ON, signal.audio) |
	     PUT(AUDIO_TICK, (mode->pixel_hz + AUDIO_TICK_HZ / 2) / AUDIO_TICK_HZ - 1));
	poke(dev, LARTVIO_HDMI_AVI,
	     PUT(AVI_CHECKSUM, 0u - (AVI_FIXED_SUM + (aspect << 4) + (range << 2) + signal.vic + repeats)) |
	     PUT(AVI_ASPECT, aspect) | PUT(AVI_RANGE, range) | PUT(AVI_VIC, signal.vic));
	return signal;
}

const struct lartvio_monitor_signal *lartvio_monitor_signal(const struct lartvio *dev)
{
	return is_monitor(dev) && dev->display.power == POWER_AWAKE ? &dev->signal : NULL;
}
