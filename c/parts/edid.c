// SPDX-License-Identifier: MIT OR Apache-2.0
/* EDID: checking one, its detailed timings, and writing one. */

#define EDID_DESCRIPTORS 54u
#define EDID_EXTENSIONS 126u
#define CTA_TAG 2u
#define CTA_VENDOR_DATA 3u
#define CTA_EXTENDED_DATA 7u
#define CTA_BASIC_AUDIO 0x40u
#define CTA_RANGE_IS_SELECTABLE 0x40u
#define DESCRIPTOR_BYTES 18u
#define DESCRIPTOR_STEP_HZ 10000u
#define DESCRIPTOR_INTERLACED 0x80u
#define DESCRIPTOR_DIGITAL 0x10u
#define DESCRIPTOR_SEPARATE 0x18u
#define DESCRIPTOR_VSYNC_HIGH 4u
#define DESCRIPTOR_HSYNC_HIGH 2u

static uint8_t edid_checksum(const uint8_t *block)
{
	uint8_t sum = 0;
	size_t n;

	for (n = 0; n < LARTVIO_EDID_BLOCK - 1; n++)
		sum = (uint8_t)(sum - block[n]);
	return sum;
}

static enum lartvio_error check_block(struct lartvio *dev, size_t index, const uint8_t *block)
{
	size_t n;

	for (n = 0; n < 8 && !index; n++) {
		if (block[n] != edid_template[n])
			return fail(dev, LARTVIO_E_EDID, "the EDID does not begin with its header");
	}
	if (block[LARTVIO_EDID_BLOCK - 1] != edid_checksum(block))
		return fail(dev, LARTVIO_E_EDID, "a block of the EDID has a bad checksum");
	if (!index && block[18] != 1)
		return fail(dev, LARTVIO_E_EDID, "the EDID is not of version 1");
	return LARTVIO_OK;
}

static bool is_cta(const uint8_t *block)
{
	return block[0] == CTA_TAG && block[LARTVIO_EDID_BLOCK - 1] == edid_checksum(block);
}

/* By the base block, or by HDMI's count in the first extension if `blocks` are there to hold that. */
static size_t announced_blocks(const uint8_t *edid, size_t blocks)
{
	const uint8_t *first = edid + LARTVIO_EDID_BLOCK;

	if (blocks > 1 && edid[EDID_EXTENSIONS] && is_cta(first) && first[4] == 0xe2 && first[5] == 0x78)
		return 1 + greatest(first[6], 1);
	return 1u + edid[EDID_EXTENSIONS];
}

static bool lists_modes(const uint8_t *block)
{
	return is_cta(block) && block[2] >= 4 && block[2] < LARTVIO_EDID_BLOCK;
}

/* An extension's first data block, or the one after `data`; or NULL. Its first byte has its tag above its length. */
static const uint8_t *next_data_block(const uint8_t *block, const uint8_t *data)
{
	const uint8_t *next = data ? data + 1 + (data[0] & 31) : block + 4;

	return block[1] >= 3 && next < block + block[2] && (next[0] & 31) < block + block[2] - next ? next : NULL;
}

static void add_promises(struct lartvio_monitor *monitor, const uint8_t *block)
{
	const uint8_t *data = NULL;

	if (!lists_modes(block))
		return;
	monitor->audio |= !!(block[3] & CTA_BASIC_AUDIO);
	while ((data = next_data_block(block, data))) {
		uint32_t tag = data[0] >> 5, length = data[0] & 31;

		monitor->hdmi |= tag == CTA_VENDOR_DATA && length >= 5 && data[1] == 3 && data[2] == 0x0c && !data[3];
		monitor->either_range |= tag == CTA_EXTENDED_DATA && length >= 2 && !data[1] &&
					 (data[2] & CTA_RANGE_IS_SELECTABLE);
	}
}

struct lartvio_monitor lartvio_monitor_of(const uint8_t *edid, size_t bytes)
{
	struct lartvio_monitor monitor = { .is_known = true };
	size_t blocks = bytes / LARTVIO_EDID_BLOCK, n;

	for (n = 1; n < blocks && n < announced_blocks(edid, blocks); n++)
		add_promises(&monitor, edid + n * LARTVIO_EDID_BLOCK);
	return monitor;
}

/* Checks the base block, and cuts `*bytes` to the whole blocks that it announces. */
static enum lartvio_error check_edid(struct lartvio *dev, const uint8_t *edid, size_t *bytes)
{
	size_t blocks = *bytes / LARTVIO_EDID_BLOCK;

	if (!blocks)
		return fail(dev, LARTVIO_E_EDID, "the EDID is shorter than a block");
	TRY(check_block(dev, 0, edid));
	if (blocks > announced_blocks(edid, blocks))
		blocks = announced_blocks(edid, blocks);
	*bytes = blocks * LARTVIO_EDID_BLOCK;
	return LARTVIO_OK;
}

static struct lartvio_axis read_axis(const uint8_t *bytes, uint32_t front, uint32_t sync, bool high)
{
	uint32_t blanking = bytes[1] | (bytes[2] & 15u) << 8;
	struct lartvio_axis axis = {
		bytes[0] | (uint32_t)bytes[2] >> 4 << 8, front, sync,
		blanking - least(blanking, front + sync), high
	};

	return axis;
}

/* Says whether it is a timing, and not another kind of descriptor. */
static bool read_descriptor(const uint8_t *bytes, struct lartvio_mode *mode)
{
	uint32_t high = bytes[11], flags = bytes[17] & DESCRIPTOR_DIGITAL ? bytes[17] : 0;
	uint32_t hz = (bytes[0] | (uint32_t)bytes[1] << 8) * DESCRIPTOR_STEP_HZ;

	mode->pixel_hz = hz;
	mode->interlaced = bytes[17] & DESCRIPTOR_INTERLACED;
	mode->across = read_axis(bytes + 2, bytes[8] | high >> 6 << 8, bytes[9] | (high >> 4 & 3) << 8,
				 flags & DESCRIPTOR_HSYNC_HIGH);
	mode->down = read_axis(bytes + 5, (uint32_t)bytes[10] >> 4 | (high >> 2 & 3) << 4,
			       (bytes[10] & 15u) | (high & 3) << 4, flags & DESCRIPTOR_VSYNC_HIGH);
	return hz && mode->across.active && mode->down.active;
}

/* Two numbers of 12 bits in three bytes. */
static void write_pair(uint8_t *bytes, uint32_t first, uint32_t second)
{
	bytes[0] = (uint8_t)first;
	bytes[1] = (uint8_t)second;
	bytes[2] = (uint8_t)(first >> 8 << 4 | second >> 8);
}

/* Makes the blanking up to `factor` times longer, and the rest fit a descriptor. Gives the factor. */
static uint32_t stretch_axis(struct lartvio_axis *axis, uint32_t factor, uint32_t longest)
{
	uint32_t stretch = least(factor, LARTVIO_MAX_TOTAL / total_of(axis));
	uint32_t blanking = stretch * total_of(axis) - axis->active;

	axis->front = least(axis->front, longest);
	axis->sync = least(axis->sync, longest);
	axis->back = blanking - axis->front - axis->sync;
	return stretch;
}

bool lartvio_write_edid(const struct lartvio_mode *mode, uint8_t block[LARTVIO_EDID_BLOCK])
{
	struct lartvio_axis across = mode->across, down = mode->down;
	struct lartvio_size aspect = aspect_of(mode);
	uint32_t longer = greatest(aspect.width, aspect.height), wide, high, factor, stretch, steps;
	uint8_t *timing = block + EDID_DESCRIPTORS;
	size_t n;

	if (lartvio_mode_objection(mode))
		return false;
	for (n = 0; n < LARTVIO_EDID_BLOCK; n++)
		block[n] = edid_template[n];
	wide = greatest(EDID_SIDE_MM * aspect.width / longer, 10);
	high = greatest(EDID_SIDE_MM * aspect.height / longer, 10);
	block[21] = (uint8_t)divide_up(wide, 10);
	block[22] = (uint8_t)divide_up(high, 10);

	/* Below DVI's slowest clock, it offers a faster one with longer blanking. */
	factor = divide_up(LARTVIO_MIN_DVI_HZ, mode->pixel_hz);
	stretch = stretch_axis(&across, factor, 1023);
	stretch *= stretch_axis(&down, divide_up(factor, stretch), 63);
	steps = (mode->pixel_hz * stretch + DESCRIPTOR_STEP_HZ / 2) / DESCRIPTOR_STEP_HZ;
	timing[0] = (uint8_t)steps;
	timing[1] = (uint8_t)(steps >> 8);
	write_pair(timing + 2, across.active, blanking_of(&across));
	write_pair(timing + 5, down.active, blanking_of(&down));
	timing[8] = (uint8_t)across.front;
	timing[9] = (uint8_t)across.sync;
	timing[10] = (uint8_t)(down.front << 4 | (down.sync & 15));
	timing[11] = (uint8_t)(across.front >> 8 << 6 | across.sync >> 8 << 4 | down.front >> 4 << 2 |
			       down.sync >> 4);
	write_pair(timing + 12, wide, high);
	timing[17] = (uint8_t)(DESCRIPTOR_SEPARATE | DESCRIPTOR_VSYNC_HIGH * down.sync_high |
			       DESCRIPTOR_HSYNC_HIGH * across.sync_high | DESCRIPTOR_INTERLACED * mode->interlaced);
	block[LARTVIO_EDID_BLOCK - 1] = edid_checksum(block);
	return true;
}
