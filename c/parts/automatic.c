// SPDX-License-Identifier: MIT OR Apache-2.0
/* The camera's exposure and white balance, steered by each frame's sums. */

#define OV7660_GAIN 0x00u
#define OV7660_BLUE 0x01u
#define OV7660_RED 0x02u
#define OV7660_COM1 0x04u
#define OV7660_AECH 0x10u
#define OV7660_COM8 0x13u
/* COM8 with all the sensor's own loops, and the bits of those for exposure and gain, and for white. */
#define OV7660_OWN_LOOPS 0x8fu
#define OV7660_OWN_EXPOSURE 0x05u
#define OV7660_OWN_BALANCE 0x02u
#define OV7660_MOST_LINES 500u
/* In 16ths: four doublings, and fifteen steps towards a fifth. */
#define OV7660_MOST_GAIN (31u << 4)
/* A block with a level above this, in 256ths, has lost some of its colour. */
#define CLIPPED (230u << 8)

static const struct lartvio_exposure first_exposure = { 256, 16, 128, 128 };

/* A frame's blocks, as levels in 256ths. Those that are not clipped count towards `colours`. */
struct metering {
	uint32_t blocks, green, coloured_blocks, colours[3];
};

static void meter(struct metering *metering, uint32_t red, uint32_t green, uint32_t blue)
{
	metering->blocks++;
	metering->green += green;
	if (greatest(red, greatest(green, blue)) > CLIPPED)
		return;
	metering->coloured_blocks++;
	metering->colours[0] += red;
	metering->colours[1] += green;
	metering->colours[2] += blue;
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
static void set_total(struct lartvio_exposure *exposure, uint32_t total)
{
	uint32_t gain = between(divide_up(total, OV7660_MOST_LINES), 16, OV7660_MOST_GAIN);

	exposure->gain = rounded_up(gain, 1u << doublings(gain));
	exposure->lines = between((total + exposure->gain / 2) / exposure->gain, 1, OV7660_MOST_LINES);
}

/* The light that gives a level. Both are in 256ths. */
static uint32_t light_of(const struct lartvio *dev, uint32_t level)
{
	uint32_t light = 0, before = 0, n;

	for (n = 0; n < COUNT_OF(curve_levels) && dev->capture_plan.wire != LARTVIO_FORMAT_SBGGR8; n++) {
		uint32_t next_light = (uint32_t)curve_lights[n], next = (uint32_t)curve_levels[n];

		if (level < next << 8) {
			level = (light << 8) + (level - (before << 8)) * (next_light - light) / (next - before);
			break;
		}
		light = next_light;
		before = next;
	}
	return greatest(level, 1);
}

/* `setting` times `wanted` over `found`, by a factor of 8 at most. Within a 32nd it stays as it is. */
static uint32_t steered(uint32_t setting, uint32_t wanted, uint32_t found)
{
	uint32_t ratio = between(256 * wanted / found, 256 / 8, 256 * 8);

	return ratio == between(ratio, 256 - 8, 256 + 8) ? setting : (setting * ratio + 128) / 256;
}

static void observe(struct lartvio *dev, const struct metering *metering, uint64_t time_ns)
{
	const struct lartvio_capture_plan *plan = &dev->capture_plan;
	struct lartvio_exposure *next = &dev->next_exposure;
	uint64_t frame_ns = divide(plan->seconds * 1000000000ull, plan->frames);
	uint32_t total = dev->exposure.lines * dev->exposure.gain, lights[3], n;

	/* The sensor takes an exposure over at its next VSYNC, for the frame after the one that begins there. */
	if (time_ns < dev->told_at_ns + frame_ns + frame_ns / 16)
		return;
	*next = dev->exposure;
	if (dev->automatic.exposure) {
		/* Clipping hides light, so a step may fall short, but never goes too far. */
		uint32_t found = light_of(dev, metering->green / metering->blocks);
		uint32_t wanted = steered(total, light_of(dev, (uint32_t)dev->automatic.target << 8), found);

		if (wanted != total)
			set_total(next, wanted);
	}
	if (dev->automatic.white_balance && metering->coloured_blocks) {
		for (n = 0; n < 3; n++)
			lights[n] = light_of(dev, metering->colours[n] / metering->coloured_blocks);
		next->red = between(steered(next->red, lights[1], lights[0]), 32, 255);
		next->blue = between(steered(next->blue, lights[1], lights[2]), 32, 255);
	}
}

static enum lartvio_error write_exposure(struct lartvio *dev, const struct lartvio_exposure *exposure)
{
	uint32_t count = doublings(exposure->gain);

	TRY(sensor_write(dev, OV7660_AECH, exposure->lines >> 2));
	TRY(sensor_write(dev, OV7660_COM1, exposure->lines & 3));
	TRY(sensor_write(dev, OV7660_GAIN, ((1u << count) - 1) << 4 | (exposure->gain >> count & 15)));
	TRY(sensor_write(dev, OV7660_RED, exposure->red));
	return sensor_write(dev, OV7660_BLUE, exposure->blue);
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
	TRY(sensor_write(dev, OV7660_COM8, OV7660_OWN_LOOPS & ~ours));
	return tell_exposure(dev, dev->exposure);
}

/* Sends what the last frame called for. If the sensor does not answer, a later frame calls for it again. */
static void steer_sensor(struct lartvio *dev)
{
	const struct lartvio_exposure *now = &dev->exposure, *next = &dev->next_exposure;

	if (now->lines != next->lines || now->gain != next->gain || now->red != next->red ||
	    now->blue != next->blue)
		tell_exposure(dev, *next);
}
