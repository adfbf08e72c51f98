// SPDX-License-Identifier: MIT OR Apache-2.0
/* An I2C master on two open-drain pins, and scripts of writes for the chips. */

/* Fast mode's tLOW and tBUF of 1,300 ns, the 300 ns that an edge may take, and 100 ns to spare. */
#define HALF_PERIOD_NS 1700u
/* A camera takes 160 kHz at most (Zikmund 2009, section 3.2), whichever chip on its wires is addressed. */
#define SCCB_HALF_PERIOD_NS 3200u
/* Standard mode's 4,700 ns, which is all that DDC allows, with the same allowances. */
#define DDC_HALF_PERIOD_NS 5100u
/* Half periods for which a slave may hold SCL low. */
#define STRETCH_LIMIT 1000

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
	if (offset == LARTVIO_DDC)
		return DDC_HALF_PERIOD_NS;
	return GET(SOURCE_KIND, bus->read(bus->context, LARTVIO_CAPTURE_FEATURES)) == LARTVIO_SOURCE_KIND_OV7660 ?
	       SCCB_HALF_PERIOD_NS : HALF_PERIOD_NS;
}

/* Lowers SCL, sets SDA, raises SCL, and gives SDA as it then is. */
static bool clock_bit(struct wires *wires, bool sda)
{
	int tries;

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

static bool exchange(struct lartvio *dev, const struct lartvio_i2c_message *message)
{
	if (dev->bus.i2c)
		return dev->bus.i2c(dev->bus.context, message);
	return !lartvio_i2c_transfer(&dev->bus, LARTVIO_I2C, message, 1);
}

static bool chip_write(struct lartvio *dev, uint8_t address, const uint8_t *bytes, uint16_t length)
{
	/* A write only reads its bytes. */
	struct lartvio_i2c_message message = { address, false, length, (uint8_t *)bytes };

	return exchange(dev, &message);
}

/* SCCB has no repeated start, so the index is a transfer of its own. */
static bool chip_read(struct lartvio *dev, uint8_t address, uint8_t index, uint8_t *value)
{
	struct lartvio_i2c_message message = { address, true, 1, value };

	return chip_write(dev, address, &index, 1) && exchange(dev, &message);
}

/* A script is writes, each after its length, and then a 0. */
static bool play_script(struct lartvio *dev, uint8_t address, const uint8_t *script)
{
	for (; *script; script += 1 + *script) {
		if (!chip_write(dev, address, script + 1, *script))
			return false;
	}
	return true;
}

/* The first of a chip's two strap addresses that answers; or 0. */
static uint8_t find_chip(struct lartvio *dev, const uint8_t addresses[2])
{
	static const uint8_t first_register;
	int n;

	for (n = 0; n < 2; n++) {
		if (chip_write(dev, addresses[n], &first_register, 1))
			return addresses[n];
	}
	return 0;
}
