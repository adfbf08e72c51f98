// SPDX-License-Identifier: MIT OR Apache-2.0
/* A DVI or HDMI monitor: its plug, and its EDID. */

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
	size_t n, at;
	int tries;

	TRY(need_part(dev, is_monitor(dev), "this design has no DVI sink"));
	if (*bytes < LARTVIO_EDID_BLOCK)
		return fail(dev, LARTVIO_E_BUFFER, "an EDID needs at least 128 bytes");
	if (!lartvio_monitor_is_connected(dev, &before))
		return fail(dev, LARTVIO_E_NO_MONITOR, "no monitor is plugged in");
	for (n = 0; !error && n < *bytes / LARTVIO_EDID_BLOCK && (!n || n < announced_blocks(edid, n)); n++) {
		tries = EDID_TRIES;
		do {
			error = read_block(dev, n, edid + n * LARTVIO_EDID_BLOCK);
		} while (error && --tries);
		if (error && n) {
			for (at = 0; at < LARTVIO_EDID_BLOCK; at++)
				edid[n * LARTVIO_EDID_BLOCK + at] = 0xff;
			error = LARTVIO_OK;
		}
	}
	/* Half of it may be another monitor's. */
	if (!lartvio_monitor_is_connected(dev, &after) || after != before)
		return fail(dev, LARTVIO_E_NO_MONITOR, "the monitor was unplugged");
	if (!error)
		*bytes = n * LARTVIO_EDID_BLOCK;
	return error;
}
