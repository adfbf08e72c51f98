/* SPDX-License-Identifier: MIT OR Apache-2.0 */
#ifndef FIRMWARE_H
#define FIRMWARE_H

#include "lartvio_driver.h"

/* Every frame is RGB565, and of the screen's size. */
#define WIDTH 640u
#define HEIGHT 480u

extern const struct lartvio_bus video_bus;

/* Starts the SDRAM and the core's interrupt. Says whether the SDRAM keeps what it is given. */
bool start_machine(void);
/* One line on the serial port. */
void say(const char *first, const char *second);
void draw_card(uint32_t address);

#endif
