// SPDX-License-Identifier: MIT OR Apache-2.0
/* An I2C master on two open-drain pins, and the chips on it. */

struct wires {
	const struct lartvio_bus *bus;
	/* I2C, or DDC, which has the same fields. */
	uint32_t offset;
	uint32_t half_period_ns;
	bool sda, stuck;
};

static void drive_wires(struct wires *wires, bool scl, bool sda)
{
	wires->sda = sda;
	wires->bus->write(wires->bus->context, wires->offset,
			  PUT(SCL_LOW, !scl) | PUT(SDA_LOW, !sda));
}

static uint32_t wire_levels(const struct wires *wires)
{
	return wires->bus->read(wires->bus->context, wires->offset);
}

static void half_period(const struct wires *wires)
{
	wires->bus->delay_ns(wires->bus->context, wires->half_period_ns);
}

static uint32_t half_period_of(const struct lartvio_bus *bus, uint32_t offset)
{
	const struct chip *chip;

	if (offset == LARTVIO_DDC)
		return DDC_HALF_PERIOD_NS;
	chip = source_chips[GET(SOURCE_KIND, bus->read(bus->context, LARTVIO_CAPTURE_FEATURES))];
	return greatest(chip ? chip->half_period_ns : HALF_PERIOD_NS, bus->max_i2c_hz ? 500000000 / bus->max_i2c_hz : 0);
}

/* Lowers SCL, sets SDA, raises SCL, and gives SDA as it then is. */
static bool clock_bit(struct wires *wires, bool sda)
{
	uint32_t tries;

	drive_wires(wires, false, wires->sda);
	if (sda != wires->sda)
		drive_wires(wires, false, sda);
	half_period(wires);
	drive_wires(wires, true, sda);
	for (tries = 0; tries < STRETCH_LIMIT && !wires->stuck; tries++) {
		uint32_t levels = wire_levels(wires);

		half_period(wires);
		if (GET(SCL_LEVEL, levels))
			return GET(SDA_LEVEL, levels);
	}
	wires->stuck = true;
	return true;
}

/* Moves SDA while SCL is high: down for a start, up for a stop. */
static void condition(struct wires *wires, bool sda)
{
	drive_wires(wires, true, sda);
	half_period(wires);
}

/* Gives the byte on the wire. */
static uint8_t clock_byte(struct wires *wires, uint8_t byte)
{
	int bit;

	for (bit = 0; bit < 8; bit++)
		byte = (uint8_t)(byte << 1 | clock_bit(wires, byte & 0x80));
	return byte;
}

static bool send_byte(struct wires *wires, uint8_t byte)
{
	clock_byte(wires, byte);
	return !clock_bit(wires, true);
}

static enum lartvio_i2c_result send_message(struct wires *wires,
					    const struct lartvio_i2c_message *message)
{
	uint16_t n;

	condition(wires, false);
	if (!send_byte(wires, (uint8_t)(message->address << 1 | message->read)))
		return LARTVIO_I2C_NO_ADDRESS;
	for (n = 0; n < message->length; n++) {
		if (message->read) {
			message->bytes[n] = clock_byte(wires, 0xff);
			clock_bit(wires, n + 1 == message->length);
		} else if (!send_byte(wires, message->bytes[n])) {
			return LARTVIO_I2C_NO_DATA;
		}
	}
	return LARTVIO_I2C_DONE;
}

enum lartvio_i2c_result lartvio_i2c_transfer(const struct lartvio_bus *bus, uint32_t offset,
					     const struct lartvio_i2c_message *messages,
					     size_t count)
{
	struct wires wires = { bus, offset, half_period_of(bus, offset), true, false };
	enum lartvio_i2c_result result = LARTVIO_I2C_DONE;
	bool released = GET(SDA_LEVEL, wire_levels(&wires));
	size_t n;

	/* A slave that was interrupted in mid-byte lets go within nine clocks. */
	for (n = 0; n < 9 && !released; n++)
		released = clock_bit(&wires, true);
	if (!released)
		return LARTVIO_I2C_STUCK;
	for (n = 0; n < count && !result; n++) {
		if (n)
			clock_bit(&wires, true);
		result = send_message(&wires, &messages[n]);
	}
	clock_bit(&wires, false);
	condition(&wires, true);
	return wires.stuck ? LARTVIO_I2C_STUCK : result;
}

/* A chip, and the address at which it answers. */
struct link {
	const struct chip *chip;
	uint8_t address;
};

static enum lartvio_error exchange(struct lartvio *dev, struct link link, bool read, uint8_t *bytes,
				   uint16_t length)
{
	struct lartvio_i2c_message message = { link.address, read, length, bytes };
	bool answered = dev->bus.i2c ? dev->bus.i2c(dev->bus.context, &message) :
				       !lartvio_i2c_transfer(&dev->bus, LARTVIO_I2C, &message, 1);

	return answered ? LARTVIO_OK : fail(dev, LARTVIO_E_CHIP, link.chip->is_deaf);
}

static enum lartvio_error chip_write(struct lartvio *dev, struct link link, const uint8_t *bytes,
				     uint16_t length)
{
	/* A write only reads its bytes. */
	return exchange(dev, link, false, (uint8_t *)bytes, length);
}

/* SCCB has no repeated start, so the index is a transfer of its own. */
static enum lartvio_error chip_read(struct lartvio *dev, struct link link, uint8_t index, uint8_t *value)
{
	TRY(chip_write(dev, link, &index, 1));
	return exchange(dev, link, true, value, 1);
}

static struct link source_link(const struct lartvio *dev)
{
	struct link link = { source_chips[dev->features.source], dev->decoder_address };

	return link;
}
