// SPDX-License-Identifier: MIT OR Apache-2.0
/* A BT.656 decoder: its inputs and picture controls, and what it says of its signal. */

static const struct decoder *decoder_of(const struct lartvio *dev)
{
	return decoders[dev->features.source];
}

static bool drives_decoder(const struct lartvio *dev)
{
	return decoder_of(dev) && !dev->bus.host_drives_source &&
	       !(dev->bus.host_drives_decoder && dev->features.source == LARTVIO_SOURCE_KIND_SAA7113);
}

static enum lartvio_error need_decoder(struct lartvio *dev)
{
	return need_part(dev, drives_decoder(dev), "this design has no decoder for the driver to set");
}

static enum lartvio_error source_write(struct lartvio *dev, uint32_t index, uint32_t value)
{
	const uint8_t bytes[] = { (uint8_t)index, (uint8_t)value };

	return chip_write(dev, source_link(dev), bytes, sizeof(bytes));
}

static uint32_t own_gain(uint32_t gain, uint32_t own, uint32_t ours)
{
	return (least(gain, LARTVIO_MAX_PICTURE_GAIN) * own + ours / 2) / ours;
}

static enum lartvio_error tell_decoder(struct lartvio *dev)
{
	const struct lartvio_controls *chosen = &dev->controls;
	const struct decoder *chip = decoder_of(dev);
	uint32_t saturation = own_gain(chosen->saturation, chip->nominal[2], LARTVIO_NOMINAL_SATURATION), n;
	const uint32_t controls[] = {
		chosen->brightness ^ LARTVIO_NOMINAL_BRIGHTNESS ^ chip->nominal[0],
		own_gain(chosen->contrast, chip->nominal[1], LARTVIO_NOMINAL_CONTRAST),
		(uint32_t)bounded(chosen->hue * chip->hue_steps, -128, 127), saturation, saturation
	};
	const uint8_t *input = chip->inputs[dev->input];
	bool is_shared = chip->input_registers[0] == chip->colour_register;

	TRY(source_write(dev, chip->input_registers[0], input[0] | chip->colours[dev->colour] * is_shared));
	if (chip->input_registers[1])
		TRY(source_write(dev, chip->input_registers[1], input[1]));
	if (!is_shared)
		TRY(source_write(dev, chip->colour_register, chip->colours[dev->colour]));
	for (n = 0; n < COUNT_OF(controls) && chip->control_registers[n]; n++)
		TRY(source_write(dev, chip->control_registers[n], controls[n]));
	return LARTVIO_OK;
}

/* Gives LARTVIO_E_NO_SIGNAL unless it is locked. */
static enum lartvio_error ask_decoder(struct lartvio *dev, uint8_t *status)
{
	const struct decoder *chip = decoder_of(dev);
	enum lartvio_error error = chip_read(dev, source_link(dev), chip->status, status);

	dev->asked_at_ns = lartvio_now_ns(dev);
	if (!error && (*status & chip->lock_mask) != chip->locked)
		error = LARTVIO_E_NO_SIGNAL;
	if (!dev->is_locked || (*status & chip->lost))
		dev->locked_since_ns = dev->asked_at_ns;
	dev->is_locked = !error;
	return error;
}

static enum lartvio_error ask_for_rate(struct lartvio *dev, bool *is_sixty_hz)
{
	const struct decoder *chip = decoder_of(dev);
	uint8_t code = 0;

	TRY(ask_decoder(dev, &code));
	if (chip->standard_register != chip->status)
		TRY(chip_read(dev, source_link(dev), chip->standard_register, &code));
	*is_sixty_hz = chip->sixty_hz >> (code >> chip->standard_shift & 15) & 1;
	return LARTVIO_OK;
}

/* Whether it has been making frames up at any time since then. With a lock pin, the core knows that itself. */
static bool was_unlocked(struct lartvio *dev, uint64_t since_ns)
{
	uint8_t status = 0;

	return drives_decoder(dev) && decoder_of(dev)->lost && (ask_decoder(dev, &status) || dev->locked_since_ns > since_ns);
}

/* Looks for its lock now and then, so that the first frame after that counts. */
static void poll_decoder(struct lartvio *dev)
{
	if (!dev->is_locked && time_of(dev, dev->last_ticks) >= dev->asked_at_ns + 1000 * CHIP_POLL_US)
		was_unlocked(dev, 0);
}

bool lartvio_has_signal(struct lartvio *dev)
{
	return has_raster(dev) && !was_unlocked(dev, ~0ull);
}
