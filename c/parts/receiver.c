// SPDX-License-Identifier: MIT OR Apache-2.0
/* The RGB source: its measured raster, and the EDID that the core serves. */

static enum lartvio_error need_receiver(struct lartvio *dev)
{
	return need_part(dev, dev->features.source == LARTVIO_SOURCE_KIND_RGB,
			 "this design has no RGB source");
}

static bool is_serving(struct lartvio *dev)
{
	notice_reset(dev);
	return dev->control & BITS_OF(EDID_SERVE);
}

/* It never replaces an EDID: the computer would change its mode, and the user's code follow that. */
static enum lartvio_error begin_serving(struct lartvio *dev)
{
	uint8_t own[LARTVIO_EDID_BLOCK];
	const uint8_t *edid = dev->edid ? dev->edid : own;
	size_t bytes = dev->edid ? dev->edid_bytes : sizeof(own);
	uint32_t word = 0, n;

	if (!bytes || is_serving(dev))
		return LARTVIO_OK;
	lartvio_write_edid(dev->capture.has_format ? &dev->capture_plan.format.mode :
						     &standards[LARTVIO_STANDARD_PAL].mode, own);
	for (n = 0; n < SERVED_BYTES; n++) {
		word = word >> 8 | (uint32_t)(n < bytes ? edid[n] : 0xff) << 24;
		if (n % 4 == 3)
			poke(dev, LARTVIO_EDID + n - 3, word);
	}
	return set_switches(dev, BITS_OF(EDID_SERVE), true);
}

enum lartvio_error lartvio_serve_edid(struct lartvio *dev, const uint8_t *edid, size_t bytes)
{
	TRY(need_receiver(dev));
	if (bytes) {
		TRY(check_edid(dev, edid, &bytes));
		if (bytes > SERVED_BYTES || bytes != announced_blocks(edid, bytes / LARTVIO_EDID_BLOCK) * LARTVIO_EDID_BLOCK)
			return fail(dev, LARTVIO_E_EDID, "the EDID must be whole, and of one or two blocks");
		if (bytes > LARTVIO_EDID_BLOCK)
			TRY(check_block(dev, 1, edid + LARTVIO_EDID_BLOCK));
	}
	dev->edid = bytes ? edid : edid_template;
	dev->edid_bytes = bytes;
	if (is_serving(dev)) {
		set_switches(dev, BITS_OF(EDID_SERVE), false);
		pause_us(dev, UNPLUGGED_US);
	}
	return begin_serving(dev);
}

/* From the last clock or line of the pulse, the back porch, the picture and the whole. */
static bool measure_axis(struct lartvio *dev, uint32_t offset, struct lartvio_axis *axis)
{
	uint32_t early = peek(dev, offset), late = peek(dev, offset + 4);
	uint32_t sync = early & 0xffff, back = early >> 16, picture = late & 0xffff, last = late >> 16;

	axis->active = picture - back;
	axis->front = last - picture;
	axis->sync = sync + 1;
	axis->back = back - sync;
	return sync <= back && back < picture && picture <= last;
}

/* The last frame's raster, unless there is no signal or it makes no sense. */
static bool read_measures(struct lartvio *dev, struct lartvio_mode *mode)
{
	int tries;

	/* A frame may end between two reads. */
	for (tries = 0; tries < 3 && lartvio_has_signal(dev); tries++) {
		uint32_t state = peek(dev, LARTVIO_RECEIVER), clocks = peek(dev, LARTVIO_RECEIVER_PERIOD);
		uint64_t hz;

		if (!clocks || !measure_axis(dev, LARTVIO_RECEIVER_HSYNC, &mode->across) ||
		    !measure_axis(dev, LARTVIO_RECEIVER_VSYNC, &mode->down))
			continue;
		mode->interlaced = GET(FOUND_INTERLACED, state);
		/* The half line has been counted as a whole one. */
		if (mode->down.front < mode->interlaced)
			continue;
		mode->down.front -= mode->interlaced;
		hz = divide((uint64_t)frame_clocks_of(mode) * dev->bus.clock_hz, clocks);
		mode->pixel_hz = (uint32_t)hz;
		mode->across.sync_high = GET(FOUND_HSYNC_HIGH, state);
		mode->down.sync_high = GET(FOUND_VSYNC_HIGH, state);
		if (hz == mode->pixel_hz && !GET(MEASURE_COUNT, state ^ peek(dev, LARTVIO_RECEIVER)))
			return true;
	}
	return false;
}

bool lartvio_last_mode(struct lartvio *dev, struct lartvio_mode *mode)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_RGB && read_measures(dev, mode);
}

static enum lartvio_error receiver_trouble(struct lartvio *dev)
{
	struct lartvio_mode found;

	if (read_measures(dev, &found) && !is_same_size(picture_of(&found), dev->capture_plan.source))
		return fail(dev, LARTVIO_E_WRONG_SIGNAL, "the signal is of another size than the mode");
	return LARTVIO_OK;
}
