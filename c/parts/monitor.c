// SPDX-License-Identifier: MIT OR Apache-2.0
/* A DVI or HDMI monitor: its plug, and its EDID. */

bool lartvio_monitor_is_connected(struct lartvio *dev, uint32_t *plugs)
{
	uint32_t pins = is_monitor(dev) ? peek(dev, LARTVIO_DDC) : 0;

	if (plugs)
		*plugs = GET(PLUG_COUNT, pins);
	return GET(HOT_PLUG, pins);
}

static enum lartvio_error try_block(struct lartvio *dev, size_t index, uint8_t *block)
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

/* An extension that cannot be read fails its checksum. */
static enum lartvio_error read_block(struct lartvio *dev, size_t index, uint8_t *block)
{
	enum lartvio_error error;
	int tries = EDID_TRIES;
	size_t at;

	do {
		error = try_block(dev, index, block);
	} while (error && --tries);
	for (at = 0; error && index && at < LARTVIO_EDID_BLOCK; at++)
		block[at] = 0xff;
	return index ? LARTVIO_OK : error;
}

/* It holds the base block and one extension at a time. */
static struct lartvio_monitor read_monitor(struct lartvio *dev)
{
	struct lartvio_monitor monitor = { .is_known = true }, none = monitor;
	uint8_t pair[2 * LARTVIO_EDID_BLOCK];
	uint32_t before, after;
	size_t n, blocks;

	if (!lartvio_monitor_is_connected(dev, &before) || read_block(dev, 0, pair))
		return none;
	for (n = 1, blocks = announced_blocks(pair, 1); n < blocks; n++) {
		read_block(dev, n, pair + LARTVIO_EDID_BLOCK);
		add_promises(&monitor, pair + LARTVIO_EDID_BLOCK);
		if (n == 1)
			blocks = announced_blocks(pair, 2);
	}
	return lartvio_monitor_is_connected(dev, &after) && after == before ? monitor : none;
}

enum lartvio_error lartvio_read_edid(struct lartvio *dev, uint8_t *edid, size_t *bytes)
{
	enum lartvio_error error = LARTVIO_OK;
	uint32_t before, after;
	size_t n;

	TRY(need_part(dev, is_monitor(dev), "this design has no DVI or HDMI sink"));
	if (*bytes < LARTVIO_EDID_BLOCK)
		return fail(dev, LARTVIO_E_BUFFER, "an EDID needs at least 128 bytes");
	if (!lartvio_monitor_is_connected(dev, &before))
		return fail(dev, LARTVIO_E_NO_MONITOR, "no monitor is plugged in");
	for (n = 0; !error && n < *bytes / LARTVIO_EDID_BLOCK && (!n || n < announced_blocks(edid, n)); n++)
		error = read_block(dev, n, edid + n * LARTVIO_EDID_BLOCK);
	/* Half of it may be another monitor's. */
	if (!lartvio_monitor_is_connected(dev, &after) || after != before)
		return fail(dev, LARTVIO_E_NO_MONITOR, "the monitor was unplugged");
	if (!error)
		*bytes = n * LARTVIO_EDID_BLOCK;
	return error;
}
