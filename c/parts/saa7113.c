// SPDX-License-Identifier: MIT OR Apache-2.0
/* The SAA7113 decoder: inputs, picture controls and signal detection. */

#define SAA7113_NOT_LOCKED 0x40u
#define SAA7113_SIXTY_HZ 0x20u
#define DECODER_POLL_US 1000u
/* After power-on it may ignore I2C for 200 ms. */
#define DECODER_WAKE_POLLS 25
#define DECODER_WAKE_POLL_US 10000u
/* Its own time to lock is not known. Linux gives similar chips 1 to 3 s. */
#define DECODER_LOCK_US 3000000u

static enum lartvio_error decoder_answer(struct lartvio *dev, bool answered)
{
	return answered ? LARTVIO_OK : fail(dev, LARTVIO_E_CHIP, "the SAA7113 does not answer on I2C");
}

static bool drives_decoder(const struct lartvio *dev)
{
	return dev->features.source == LARTVIO_SOURCE_KIND_SAA7113 && !dev->bus.host_drives_decoder;
}

static enum lartvio_error need_decoder(struct lartvio *dev)
{
	return need_part(dev, drives_decoder(dev), "this design has no SAA7113 for the driver to set");
}

static enum lartvio_error start_decoder(struct lartvio *dev)
{
	int polls;

	dev->decoder_address = find_chip(dev, saa7113_addresses);
	for (polls = 0; polls < DECODER_WAKE_POLLS && !dev->decoder_address; polls++) {
		/* At first soon, for a chip that is prompt. */
		pause_us(dev, polls ? DECODER_WAKE_POLL_US : DECODER_POLL_US);
		dev->decoder_address = find_chip(dev, saa7113_addresses);
	}
	TRY(decoder_answer(dev, dev->decoder_address));
	if (drives_decoder(dev))
		TRY(decoder_answer(dev, play_script(dev, dev->decoder_address, saa7113_set_up)));
	dev->unlocked_at_ns = lartvio_now_ns(dev);
	return LARTVIO_OK;
}

static enum lartvio_error tell_decoder(struct lartvio *dev)
{
	const struct lartvio_controls *chosen = &dev->controls;
	/* More than 127 would invert the picture. */
	const uint8_t controls[] = {
		SAA7113_CONTROLS, chosen->brightness, (uint8_t)least(chosen->contrast, 127),
		(uint8_t)least(chosen->saturation, 127), (uint8_t)chosen->hue
	};
	uint8_t address = dev->decoder_address;

	return decoder_answer(dev, play_script(dev, address, saa7113_inputs[dev->input]) &&
				   play_script(dev, address, saa7113_colours[dev->colour]) &&
				   chip_write(dev, address, controls, sizeof(controls)));
}

/* The chip's word counts only if its clock and its lines reach the core. */
static enum lartvio_error read_locked_standard(struct lartvio *dev, uint32_t *standard)
{
	uint8_t status = 0;

	TRY(decoder_answer(dev, chip_read(dev, dev->decoder_address, SAA7113_STATUS, &status)));
	if ((status & SAA7113_NOT_LOCKED) || !lartvio_has_signal(dev))
		return fail(dev, LARTVIO_E_NO_SIGNAL, "no video signal");
	*standard = status & SAA7113_SIXTY_HZ ? LARTVIO_STANDARD_NTSC : LARTVIO_STANDARD_PAL;
	return LARTVIO_OK;
}

static enum lartvio_error decoder_trouble(struct lartvio *dev)
{
	uint32_t expected = dev->capture_plan.format.standard, found = expected;

	TRY(read_locked_standard(dev, &found));
	if (expected != LARTVIO_STANDARD_MINIATURE && found != expected)
		return fail(dev, LARTVIO_E_WRONG_SIGNAL, "the signal is of the other standard");
	return LARTVIO_OK;
}

enum lartvio_error lartvio_detect_signal(struct lartvio *dev, uint32_t *standard)
{
	enum lartvio_error error;
	uint32_t polls = 0;
	bool last_look;

	TRY(need_decoder(dev));
	TRY(lartvio_wake_capture(dev));
	for (;;) {
		/* The polls are counted too, in case the core's clock has stopped. */
		last_look = polls++ == DECODER_LOCK_US / DECODER_POLL_US ||
			    lartvio_now_ns(dev) >= dev->unlocked_at_ns + 1000ull * DECODER_LOCK_US;
		TRY(check_awake(dev, &dev->capture));
		error = read_locked_standard(dev, standard);
		if (error != LARTVIO_E_NO_SIGNAL || last_look)
			return error;
		pause_us(dev, DECODER_POLL_US);
	}
}
