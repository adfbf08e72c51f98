// SPDX-License-Identifier: GPL-2.0 OR MIT
/* The C driver, which firmware uses too. */

#include "lartvio_driver.c"
