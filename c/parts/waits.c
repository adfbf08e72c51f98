// SPDX-License-Identifier: MIT OR Apache-2.0
/* Every wait, during which the interrupt is served; and the player of the chips' scripts. */

/* The longest that a wait leaves the interrupt unserved, when it cannot hear it. */
#define POLL_US 100u

/* Gives a chip at least this long, while the streams go on. */
static void pause_us(struct lartvio *dev, uint32_t us)
{
	if (dev->bus.sleep_us) {
		dev->bus.sleep_us(dev->bus.context, us);
		return;
	}
	for (; us; us -= least(us, PAUSE_STEP_US)) {
		delay(dev, 1000 * least(us, PAUSE_STEP_US));
		lartvio_service(dev);
	}
}

/* Waits for an interrupt and serves it. Gives what is left of the time. */
static uint32_t await_event(struct lartvio *dev, uint32_t left_us)
{
	uint32_t spent_us = least(left_us, LONGEST_SLEEP_US);
	uint64_t then = lartvio_now_ns(dev);

	if (!dev->bus.wait_for_interrupt) {
		spent_us = least(left_us, POLL_US);
		delay(dev, 1000 * spent_us);
	} else if (dev->bus.wait_for_interrupt(dev->bus.context, spent_us)) {
		/* Each turn counts for something, in case the core's clock has stopped. */
		spent_us = greatest((uint32_t)divide(lartvio_now_ns(dev) - then, 1000), 1);
	}
	lartvio_service(dev);
	return left_us - least(spent_us, left_us);
}

/* Starts a chip's clock, and takes it through reset. `in_reset` is that level of its pin. */
static enum lartvio_error power_up(struct lartvio *dev, uint32_t clock, uint32_t pin, bool in_reset)
{
	TRY(set_switches(dev, pin, in_reset));
	TRY(set_switches(dev, clock, true));
	pause_us(dev, RESET_US);
	TRY(set_switches(dev, pin, !in_reset));
	pause_us(dev, RESET_US);
	return dev->control & clock ? LARTVIO_OK : core_was_reset(dev);
}

/* A script is writes, each after its length; and other steps, each after its code; and then a 0. */
static enum lartvio_error play_script(struct lartvio *dev, struct link link, const uint8_t *script)
{
	uint8_t found = 0;

	while (*script) {
		if (*script == STEP_WAIT) {
			pause_us(dev, 1000u * script[1]);
			script += 2;
		} else if (*script == STEP_EXPECT) {
			TRY(chip_read(dev, link, script[1], &found));
			if ((found & script[2]) != script[3])
				return fail(dev, LARTVIO_E_CHIP, link.chip->is_another);
			script += 4;
		} else {
			TRY(chip_write(dev, link, script + 1, *script));
			script += 1 + *script;
		}
	}
	return LARTVIO_OK;
}

/* Waits for a chip that has been reset to answer at one of its addresses. */
static enum lartvio_error find_chip(struct lartvio *dev, struct link *link)
{
	static const uint8_t first_register;
	const uint8_t *address;
	uint32_t us;

	for (us = 0;; us += CHIP_POLL_US) {
		for (address = link->chip->addresses; *address; address++) {
			link->address = *address;
			if (!chip_write(dev, *link, &first_register, 1))
				return LARTVIO_OK;
		}
		if (us >= 1000 * link->chip->deaf_ms)
			return LARTVIO_E_CHIP;
		pause_us(dev, CHIP_POLL_US);
	}
}
