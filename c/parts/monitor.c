// SPDX-License-Identifier: MIT OR Apache-2.0
/* A DVI or HDMI monitor: its plug, its EDID, and the choice of a mode. */

#define EDID_ESTABLISHED 35u
#define EDID_STANDARD_CODES 38u
#define CTA_TAG 2u
#define CTA_VIDEO_DATA 2u

bool lartvio_monitor_is_connected(struct lartvio *dev, uint32_t *plugs)
{
	uint32_t pins = is_monitor(dev) ? peek(dev, LARTVIO_DDC) : 0;

	if (plugs)
		*plugs = GET(PLUG_COUNT, pins);
	return GET(HOT_PLUG, pins);
}

static enum lartvio_error read_block(struct lartvio *dev, size_t index, uint8_t *block)
{
	uint8_t segment = (uint8_t)(index / 2), place;
	size_t at;

	for (at = 0; at < LARTVIO_EDID_BLOCK; at += EDID_PIECE) {
		const struct lartvio_i2c_message messages[] = {
			{ SEGMENT_ADDRESS, false, 1, &segment },
			{ EDID_ADDRESS, false, 1, &place },
			{ EDID_ADDRESS, true, EDID_PIECE, block + at },
		};

		place = (uint8_t)(index * LARTVIO_EDID_BLOCK + at);
		/* A monitor with one segment need not know the pointer. */
		if (lartvio_i2c_transfer(&dev->bus, LARTVIO_DDC, messages + !segment, segment ? 3 : 2))
			return fail(dev, LARTVIO_E_CHIP, "the monitor does not answer on DDC");
		pause_us(dev, 1);
	}
	return check_block(dev, index, block);
}

enum lartvio_error lartvio_read_edid(struct lartvio *dev, uint8_t *edid, size_t *bytes)
{
	enum lartvio_error error = LARTVIO_OK;
	uint32_t before, after;
	size_t n;
	int tries;

	TRY(need_part(dev, is_monitor(dev), "this design has no DVI sink"));
	if (*bytes < LARTVIO_EDID_BLOCK)
		return fail(dev, LARTVIO_E_BUFFER, "an EDID needs at least 128 bytes");
	if (!lartvio_monitor_is_connected(dev, &before))
		return fail(dev, LARTVIO_E_NO_MONITOR, "no monitor is plugged in");
	for (n = 0; !error && n < *bytes / LARTVIO_EDID_BLOCK && (!n || n <= edid[EDID_EXTENSIONS]); n++) {
		tries = EDID_TRIES;
		do {
			error = read_block(dev, n, edid + n * LARTVIO_EDID_BLOCK);
		} while (error && --tries);
	}
	/* Half of it may be another monitor's. */
	if (!lartvio_monitor_is_connected(dev, &after) || after != before)
		return fail(dev, LARTVIO_E_NO_MONITOR, "the monitor was unplugged");
	if (!error)
		*bytes = n * LARTVIO_EDID_BLOCK;
	return error;
}

/* The best mode so far. A higher rank is better. */
struct choice {
	struct lartvio *dev;
	struct lartvio_display_format format;
	struct lartvio_mode best;
	uint64_t rank;
	bool has_seen_timing;
};

static void consider(struct choice *choice, const struct lartvio_mode *mode, bool is_preferred)
{
	struct lartvio_display_plan plan;
	uint32_t clocks = frame_clocks_of(mode), rate, off;
	uint64_t rank;

	choice->format.raster.mode = *mode;
	if (!mode->pixel_hz || lartvio_try_display_format(choice->dev, &choice->format, &plan))
		return;
	rate = (uint32_t)divide(mode->pixel_hz * 1000ull + clocks / 2, clocks);
	off = greatest(rate, 60000) - least(rate, 60000);
	/* By preference, smoothness, area, and nearness to 60 Hz, in that order. */
	rank = (uint64_t)is_preferred << 63 | (uint64_t)(rate >= SMOOTH_MILLIHERTZ) << 62 |
	       (uint64_t)(mode->across.active * mode->down.active) << 32 | (uint32_t)~off;
	if (rank > choice->rank) {
		choice->rank = rank;
		choice->best = *mode;
	}
}

/* The first timing of all is the preferred one. */
static void consider_descriptors(struct choice *choice, const uint8_t *block, size_t at, size_t end)
{
	struct lartvio_mode mode;

	for (; at + DESCRIPTOR_BYTES <= end; at += DESCRIPTOR_BYTES) {
		if (read_descriptor(block + at, &mode)) {
			consider(choice, &mode, !choice->has_seen_timing);
			choice->has_seen_timing = true;
		}
	}
}

static void consider_code(struct choice *choice, const struct coded_mode *table, uint32_t code)
{
	for (; table->code; table++) {
		if (table->code == code)
			consider(choice, &table->mode, false);
	}
}

static void consider_video_codes(struct choice *choice, const uint8_t *block)
{
	size_t at, n, length;

	for (at = 4; at < block[2]; at += 1 + length) {
		length = block[at] & 31;
		if (at + length >= block[2])
			return;
		/* Up to 192, the top bit marks a native mode. */
		for (n = at + 1; n <= at + length && block[at] >> 5 == CTA_VIDEO_DATA; n++)
			consider_code(choice, video_codes, block[n] <= 192 ? block[n] & 127u : block[n]);
	}
}

static bool is_cta(const uint8_t *block)
{
	return block[0] == CTA_TAG && block[2] >= 4 && block[2] < LARTVIO_EDID_BLOCK;
}

enum lartvio_error lartvio_choose_mode(struct lartvio *dev, const uint8_t *edid, size_t bytes,
				       struct lartvio_display_format *format)
{
	struct choice choice = { dev, *format, { 0 }, 0, false };
	uint32_t bit;
	size_t at;

	TRY(check_edid(dev, edid, &bytes));
	consider_descriptors(&choice, edid, EDID_DESCRIPTORS, EDID_EXTENSIONS);
	for (at = LARTVIO_EDID_BLOCK; at < bytes; at += LARTVIO_EDID_BLOCK) {
		if (is_cta(edid + at))
			consider_descriptors(&choice, edid + at, edid[at + 2], LARTVIO_EDID_BLOCK - 1);
	}
	for (at = LARTVIO_EDID_BLOCK; at < bytes; at += LARTVIO_EDID_BLOCK) {
		if (is_cta(edid + at) && edid[at + 1] >= 3)
			consider_video_codes(&choice, edid + at);
	}
	for (bit = 0x8000; bit; bit >>= 1)
		consider_code(&choice, established_codes,
			      ((uint32_t)edid[EDID_ESTABLISHED] << 8 | edid[EDID_ESTABLISHED + 1]) & bit);
	for (at = EDID_STANDARD_CODES; at < EDID_DESCRIPTORS; at += 2)
		consider_code(&choice, standard_codes, (uint32_t)edid[at] << 8 | edid[at + 1]);
	TRY(require(dev, choice.rank, "this design can make none of the monitor's modes"));
	format->raster.mode = choice.best;
	return LARTVIO_OK;
}
