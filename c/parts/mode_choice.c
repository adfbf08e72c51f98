// SPDX-License-Identifier: MIT OR Apache-2.0
/* Which of a monitor's modes to send, and what shape its screen gives that. */

#define EDID_REVISION 19u
#define EDID_CENTIMETRES 21u
#define EDID_FEATURES 24u
#define EDID_HAS_PREFERRED 2u
#define EDID_ESTABLISHED 35u
#define EDID_STANDARD_CODES 38u
#define RANGE_TAG 0xfdu
#define CTA_VIDEO_DATA 2u

/* The best mode so far. A higher rank is better. */
struct choice {
	struct lartvio *dev;
	struct lartvio_display_format format, best;
	uint64_t rank;
	struct lartvio_mode preferred;
	struct lartvio_size shape;
	uint32_t source_millihertz;
};

/* How far two shapes are apart, in thousandths. */
static uint64_t shape_distance(struct lartvio_size a, struct lartvio_size b)
{
	uint32_t one = a.width * b.height, other = a.height * b.width;

	return one && other ? divide(1000ull * greatest(one, other), least(one, other)) - 1000 : ~0ull;
}

/* The screen's shape is that of its size. If its own mode agrees with that, it is the more exact. */
static void read_screen(struct choice *choice, const uint8_t *edid)
{
	struct lartvio_size sizes[2] = { { 0, 0 }, { edid[EDID_CENTIMETRES], edid[EDID_CENTIMETRES + 1] } };
	struct lartvio_size own = { 0, 0 };
	struct lartvio_mode mode;
	const uint8_t *at;
	int n;

	for (at = edid + EDID_DESCRIPTORS; at < edid + EDID_EXTENSIONS && !own.width; at += DESCRIPTOR_BYTES) {
		if (!read_descriptor(at, &mode))
			continue;
		own = aspect_of(&mode);
		sizes[0] = size_of(at[12] | (uint32_t)at[14] >> 4 << 8, at[13] | (at[14] & 15u) << 8);
		/* Before version 1.3 it must say that it prefers one. */
		if (edid[EDID_REVISION] >= 3 || edid[EDID_FEATURES] & EDID_HAS_PREFERRED)
			choice->preferred = mode;
	}
	choice->shape = own;
	if (shape_distance(sizes[0], own) <= SIZE_TOLERANCE || shape_distance(sizes[1], own) <= SIZE_TOLERANCE)
		return;
	for (n = 1; n >= 0; n--) {
		if (shape_distance(sizes[n], size_of(1, 1)) < WILDEST_SHAPE)
			choice->shape = sizes[n];
	}
}

static void consider(struct choice *choice, const struct lartvio_mode *mode)
{
	uint64_t distance = shape_distance(choice->shape, aspect_of(mode)), rank;
	uint32_t clocks = frame_clocks_of(mode), source = choice->source_millihertz, rate;
	struct lartvio_display_plan plan;
	bool keeps_rate;

	choice->format.raster.mode = *mode;
	choice->format.screen_aspect = distance > SIZE_TOLERANCE ? choice->shape : size_of(0, 0);
	if (lartvio_try_display_format(choice->dev, &choice->format, &plan))
		return;
	rate = (uint32_t)divide(mode->pixel_hz * 1000ull + clocks / 2, clocks);
	keeps_rate = source && 1000ull * apart(rate, (rate + source / 2) / source * source) <=
			       (uint64_t)RATE_TOLERANCE * rate;
	rank = (uint64_t)keeps_rate << 63 | (uint64_t)is_same_mode(mode, &choice->preferred) << 62 |
	       (uint64_t)(rate >= SMOOTH_MILLIHERTZ) << 61 | (uint64_t)(distance <= SHAPE_TOLERANCE) << 60 |
	       (uint64_t)(mode->across.active * mode->down.active) << 32 | (uint32_t)~apart(rate, 60000);
	if (rank > choice->rank) {
		choice->rank = rank;
		choice->best = choice->format;
	}
}

static void consider_code(struct choice *choice, const struct coded_mode *table, uint32_t code)
{
	for (; table->code; table++) {
		if (table->code == code)
			consider(choice, &table->mode);
	}
}

static void consider_descriptors(struct choice *choice, const uint8_t *block, size_t at, size_t end)
{
	struct lartvio_mode mode;

	for (; at + DESCRIPTOR_BYTES <= end; at += DESCRIPTOR_BYTES) {
		if (read_descriptor(block + at, &mode))
			consider(choice, &mode);
	}
}

static void consider_video_codes(struct choice *choice, const uint8_t *block)
{
	const uint8_t *data = NULL;
	size_t n;

	while ((data = next_data_block(block, data))) {
		/* Up to 192, the top bit marks a native mode. */
		for (n = 1; n <= (data[0] & 31u) && data[0] >> 5 == CTA_VIDEO_DATA; n++)
			consider_code(choice, video_codes, data[n] <= 192 ? data[n] & 127u : data[n]);
	}
}

static bool range_holds_vga(const uint8_t *edid)
{
	const uint8_t *at;

	for (at = edid + EDID_DESCRIPTORS; at < edid + EDID_EXTENSIONS; at += DESCRIPTOR_BYTES) {
		if (!at[0] && !at[1] && !at[2] && at[3] == RANGE_TAG)
			return !(at[4] & 5) && at[5] <= 60 && at[6] >= 60 && at[7] <= 31 && at[8] > 31;
	}
	return false;
}

enum lartvio_error lartvio_choose_mode(struct lartvio *dev, const uint8_t *edid, size_t bytes,
				       struct lartvio_display_format *format)
{
	const struct lartvio_capture_plan *source = &dev->capture_plan;
	struct choice choice = { .dev = dev, .format = *format };
	bool takes_vga;
	uint32_t bit;
	size_t at;

	TRY(check_edid(dev, edid, &bytes));
	read_screen(&choice, edid);
	choice.format.raster.monitor = lartvio_monitor_of(edid, bytes);
	if (dev->capture.has_format)
		choice.source_millihertz = (uint32_t)divide(source->frames * (source->interlaced ? 2000ull : 1000ull),
							    source->seconds);
	takes_vga = range_holds_vga(edid);
	consider_descriptors(&choice, edid, EDID_DESCRIPTORS, EDID_EXTENSIONS);
	for (at = LARTVIO_EDID_BLOCK; at < bytes; at += LARTVIO_EDID_BLOCK) {
		if (lists_modes(edid + at)) {
			consider_descriptors(&choice, edid + at, edid[at + 2], LARTVIO_EDID_BLOCK - 1);
			takes_vga = true;
		}
	}
	for (at = LARTVIO_EDID_BLOCK; at < bytes; at += LARTVIO_EDID_BLOCK) {
		if (lists_modes(edid + at))
			consider_video_codes(&choice, edid + at);
	}
	for (bit = 0x8000; bit; bit >>= 1)
		consider_code(&choice, established_codes,
			      ((uint32_t)edid[EDID_ESTABLISHED] << 8 | edid[EDID_ESTABLISHED + 1]) & bit);
	for (at = EDID_STANDARD_CODES; at < EDID_DESCRIPTORS; at += 2)
		consider_code(&choice, standard_codes, (uint32_t)edid[at] << 8 | edid[at + 1]);
	if (takes_vga)
		consider_code(&choice, video_codes, FAIL_SAFE_CODE);
	TRY(require(dev, choice.rank, "this design can make none of the monitor's modes"));
	*format = choice.best;
	return LARTVIO_OK;
}
