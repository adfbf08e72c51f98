// SPDX-License-Identifier: MIT OR Apache-2.0
/* What `main.c` needs of a board, asked of the test: a line for each call, and a number in answer. */
#include <stdio.h>
#include <stdlib.h>

#include "lartvio_driver.h"

static uint32_t ask(const char *call, uint32_t first, uint32_t second)
{
	unsigned int answer;

	printf("%s %u %u\n", call, first, second);
	fflush(stdout);
	if (scanf("%u", &answer) != 1)
		exit(3);
	return answer;
}

uint32_t board_read(void *context, uint32_t offset) { return ask("read", offset, 0); }
void board_write(void *context, uint32_t offset, uint32_t value) { ask("write", offset, value); }
void board_delay_ns(void *context, uint32_t ns) { ask("delay", ns, 0); }
void board_allow_bus_master(void *context, bool allowed) { ask("allow", allowed, 0); }
bool board_set_pixel_clock(void *context, uint32_t hz) { return ask("clock", hz, 0); }
uint32_t board_memory(uint32_t bytes) { return ask("memory", bytes, 0); }
bool board_use_frame(uint32_t address, const struct lartvio_layout *layout) { return ask("frame", address, layout->bytes); }
void board_store(uint32_t address, uint32_t word) { ask("store", address, word); }
bool board_goes_on(void) { return ask("frame", 0, 0); }
void board_say(const char *text) { fprintf(stderr, "%s\n", text); }
