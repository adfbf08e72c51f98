// SPDX-License-Identifier: MIT OR Apache-2.0
/* What the driver needs of a LiteX SoC: registers, time and the interrupt. */
#include <generated/csr.h>
#include <generated/mem.h>
#include <generated/sdram_phy.h>
#include <irq.h>

#include "firmware.h"

#define CLOCKS_A_US (CONFIG_CLOCK_FREQUENCY / 1000000u)

static volatile bool interrupted;

/* The compiler may call these two, and there is no C library. */
void *memset(void *to, int byte, size_t count)
{
	while (count--)
		((volatile uint8_t *)to)[count] = (uint8_t)byte;
	return to;
}

void *memcpy(void *to, const void *from, size_t count)
{
	while (count--)
		((volatile uint8_t *)to)[count] = ((const uint8_t *)from)[count];
	return to;
}

static uint32_t now(void)
{
	timer0_uptime_latch_write(1);
	return (uint32_t)timer0_uptime_cycles_read();
}

static uint32_t read_register(void *context, uint32_t offset)
{
	return ((volatile uint32_t *)context)[offset / 4];
}

static void write_register(void *context, uint32_t offset, uint32_t value)
{
	((volatile uint32_t *)context)[offset / 4] = value;
}

static void delay_ns(void *context, uint32_t ns)
{
	uint32_t began = now();

	while (now() - began <= ns / (1000 / CLOCKS_A_US))
		;
}

/* The line is a level, so it stays masked until the driver has served it and waits again. */
void isr(void)
{
	video_ev_enable_write(0);
	interrupted = true;
}

static bool wait_for_interrupt(void *context, uint32_t timeout_us)
{
	uint32_t began = now();

	interrupted = false;
	video_ev_enable_write(1);
	while (!interrupted && (now() - began) / CLOCKS_A_US < timeout_us)
		;
	return interrupted;
}

const struct lartvio_bus video_bus = {
	.context = (void *)VIDEO_BASE,
	.clock_hz = CONFIG_CLOCK_FREQUENCY,
	.read = read_register,
	.write = write_register,
	.delay_ns = delay_ns,
	.wait_for_interrupt = wait_for_interrupt,
};

static void print(const char *text)
{
	for (; *text; text++) {
		while (uart_txfull_read())
			;
		uart_rxtx_write((uint8_t)*text);
	}
}

void say(const char *first, const char *second)
{
	print(first);
	print(second);
	print("\r\n");
}

/* A word at each power of two tries every address line. */
static bool sdram_works(void)
{
	volatile uint32_t *words = (volatile uint32_t *)MAIN_RAM_BASE;
	uint32_t at;

	for (at = 1; at < MAIN_RAM_SIZE / 4; at *= 2)
		words[at] = at * 0x9e3779b9u;
	for (at = 1; at < MAIN_RAM_SIZE / 4; at *= 2) {
		if (words[at] != at * 0x9e3779b9u)
			return false;
	}
	return true;
}

bool start_machine(void)
{
	init_sequence();
	sdram_dfii_control_write(DFII_CONTROL_SEL);
	irq_setmask(1u << VIDEO_INTERRUPT);
	irq_setie(1);
	return sdram_works();
}
