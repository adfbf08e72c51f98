/* SPDX-License-Identifier: GPL-2.0 OR MIT */
/* For the calls that differ between kernels, from 6.1 on. */
#ifndef LARTVIO_COMPAT_H
#define LARTVIO_COMPAT_H

#include <linux/version.h>

#define LINUX_FROM(major, minor) (LINUX_VERSION_CODE >= KERNEL_VERSION(major, minor, 0))

/* Defines `name`, a platform driver's `remove` that calls `function`. */
#if LINUX_FROM(6, 11)
#define DEFINE_REMOVE(name, function) static void name(struct platform_device *pdev) { function(pdev); }
#else
#define DEFINE_REMOVE(name, function) static int name(struct platform_device *pdev) { function(pdev); return 0; }
#endif

/* Later, videobuf2 lets go of the queue's lock by itself. */
#if LINUX_FROM(6, 13)
#define VB2_WAIT_OPS
#else
#define VB2_WAIT_OPS .wait_prepare = vb2_ops_wait_prepare, .wait_finish = vb2_ops_wait_finish,
#endif

#endif
