// SPDX-License-Identifier: MIT OR Apache-2.0
/* The camera's exposure and white balance, steered by each frame's sums. */

static const struct lartvio_exposure first_exposure = { OV7660_FIRST_LINES, 16, 128, 128 };

/* The light that gives a level. Both are in 256ths. */
static uint32_t light_of(uint32_t level)
{
	uint32_t light = 0, before = 0, n;

	for (n = 0; n < COUNT_OF(curve_levels); n++) {
		uint32_t next_light = (uint32_t)curve_lights[n], next = (uint32_t)curve_levels[n];

		if (level < next << 8)
			return (light << 8) + (level - (before << 8)) * (next_light - light) / (next - before);
		light = next_light;
		before = next;
	}
	return level;
}

/* In 256ths, of a number from 1 to 65,535. */
static uint32_t logarithm(uint32_t value)
{
	uint32_t log = 15, n;

	for (; value < 1u << 15; log--)
		value *= 2;
	for (n = 0; n < 8; n++) {
		value = value * value >> 15;
		log = 2 * log + (value >> 16);
		value >>= value >> 16;
	}
	return log;
}

/* Sums over the blocks that are not black, of green's logarithm; and over those that are not clipped, of light. */
struct metering {
	uint32_t blocks, lit_blocks, logarithms, coloured_blocks, colours[3];
};

/* Unlike a plain mean, it follows the exposure though highlights clip. */
static uint32_t geometric_mean(const struct metering *metering)
{
	uint32_t mean = metering->logarithms / greatest(metering->lit_blocks, 1), light = 0, bit;

	for (bit = 1u << 15; bit; bit /= 2)
		light |= logarithm(light | bit) <= mean ? bit : 0;
	return light;
}

static void meter(struct metering *metering, const uint32_t levels[3], bool is_raw)
{
	uint32_t lights[3], n;

	for (n = 0; n < 3; n++)
		lights[n] = is_raw ? levels[n] : light_of(levels[n]);
	metering->blocks++;
	if (lights[1] >= OV7660_BLACK) {
		metering->lit_blocks++;
		metering->logarithms += logarithm(lights[1]);
	}
	if (greatest(lights[0], greatest(lights[1], lights[2])) > OV7660_CLIPPED)
		return;
	metering->coloured_blocks++;
	for (n = 0; n < 3; n++)
		metering->colours[n] += lights[n];
}

static bool is_same_exposure(const struct lartvio_exposure *a, const struct lartvio_exposure *b)
{
	return a->lines == b->lines && a->gain == b->gain && a->red == b->red && a->blue == b->blue;
}

/* The gain's doublings, each of which is a bit of its register. */
static uint32_t doublings(uint32_t gain)
{
	uint32_t count = 0;

	while (gain >> count >= 32)
		count++;
	return count;
}

/* So many lines at a gain of one 16th, or the nearest that the sensor has. */
static void set_total(struct lartvio_exposure *exposure, uint32_t total, uint32_t resolution)
{
	uint32_t most_lines = ov7660_rasters[resolution].height - OV7660_SPARE_LINES;
	uint32_t gain = between(divide_up(total, most_lines), 16, OV7660_MOST_GAIN);

	exposure->gain = rounded_up(gain, 1u << doublings(gain));
	exposure->lines = between((total + exposure->gain / 2) / exposure->gain, 1, most_lines);
}

/* `setting` times `wanted` over `found`, by a factor of 8 at most. Within a 32nd it stays as it is. */
static uint32_t steered(uint32_t setting, uint32_t wanted, uint32_t found)
{
	uint32_t ratio = between(256 * wanted / found, 256 / 8, 256 * 8);

	return ratio == between(ratio, 256 - 8, 256 + 8) ? setting : (setting * ratio + 128) / 256;
}

static void observe(struct lartvio *dev, const struct metering *metering, uint64_t time_ns)
{
	struct lartvio_exposure *next = &dev->next_exposure;
	uint64_t frame_ns = dev->capture_plan.frame_ns;
	uint32_t total = dev->exposure.lines * dev->exposure.gain, lights[3], n;
	uint32_t wanted = light_of(greatest(dev->automatic.target, 1) << 8);
	uint32_t found = dev->automatic.exposure ? geometric_mean(metering) : wanted;

	/* The sensor takes an exposure over at its next VSYNC, for the frame after the one that begins there. */
	if (time_ns < dev->told_at_ns + frame_ns + frame_ns / 16)
		return;
	*next = dev->exposure;
	/* Clipping hides light, so a step may fall short, but never goes too far. */
	if (steered(total, wanted, found) != total)
		set_total(next, steered(total, wanted, found), dev->capture_plan.format.sensor.resolution);
	/* It hides colour too. */
	if (!dev->automatic.white_balance || !metering->coloured_blocks ||
	    (2 * found >= 3 * wanted && !is_same_exposure(next, &dev->exposure)))
		return;
	for (n = 0; n < 3; n++)
		lights[n] = greatest(metering->colours[n] / metering->coloured_blocks, 1);
	next->red = between(steered(next->red, lights[1], lights[0]), 32, 255);
	next->blue = between(steered(next->blue, lights[1], lights[2]), 32, 255);
}

static enum lartvio_error write_exposure(struct lartvio *dev, const struct lartvio_exposure *exposure)
{
	bool is_qcif = dev->capture_plan.format.sensor.resolution == LARTVIO_QCIF;
	uint32_t count = doublings(exposure->gain);

	TRY(source_write(dev, OV7660_AECH, exposure->lines >> 2));
	TRY(source_write(dev, OV7660_COM1, OV7660_ROW_SKIP * is_qcif | (exposure->lines & 3)));
	TRY(source_write(dev, OV7660_GAIN, ((1u << count) - 1) << 4 | (exposure->gain >> count & 15)));
	TRY(source_write(dev, OV7660_RED, exposure->red));
	return source_write(dev, OV7660_BLUE, exposure->blue);
}

static enum lartvio_error tell_exposure(struct lartvio *dev, struct lartvio_exposure exposure)
{
	enum lartvio_error error = write_exposure(dev, &exposure);

	dev->told_at_ns = lartvio_now_ns(dev);
	if (!error)
		dev->exposure = exposure;
	dev->next_exposure = dev->exposure;
	return error;
}

/* After all else that the sensor is told. */
static enum lartvio_error tell_steering(struct lartvio *dev)
{
	uint32_t ours = OV7660_OWN_EXPOSURE * dev->automatic.exposure |
			OV7660_OWN_BALANCE * dev->automatic.white_balance;

	if (!dev->automatic.target)
		return LARTVIO_OK;
	TRY(source_write(dev, OV7660_COM8, OV7660_OWN_LOOPS & ~ours));
	return tell_exposure(dev, dev->exposure);
}

/* Sends what the last frame called for. If the sensor does not answer, a later frame calls for it again. */
static void steer_sensor(struct lartvio *dev)
{
	if (!is_same_exposure(&dev->exposure, &dev->next_exposure))
		tell_exposure(dev, dev->next_exposure);
}
