// SPDX-License-Identifier: GPL-2.0 OR MIT
/*
 * The armhf board of `lartvio linux`: a Zynq's clocks, and the way to the simulator.
 *
 * Debian's QEMU for ARM has no device that another program can serve. So the core's node names an
 * address at which nothing is, and the load or the store that aborts there is carried out here.
 */

#include <asm/arch_timer.h>
#include <linux/io.h>
#include <linux/kprobes.h>
#include <linux/of.h>
#include <linux/of_platform.h>

#include "bench.h"

#define SYS_OPEN 0x01
#define SYS_WRITE 0x05
#define SYS_READ 0x06
#define OPEN_TO_READ 1
#define OPEN_TO_WRITE 5

#define FAULT_STATUS_MASK 0x40f
#define EXTERNAL_ABORT 0x008
/* LDR or STR of a word, with an offset, that leaves its base register alone. */
#define TRANSFER_MASK 0x0d600000
#define TRANSFER 0x05000000
#define IS_LOAD BIT(20)

/* board.dts has the same interrupt and clocks. */
#define GIC_AT 0x08000000
#define GIC_SET_PENDING 0x200
#define GIC_CLEAR_PENDING 0x280
#define CORE_IRQ (32 + 61)
#define FCLK0 15
#define FCLK1 16
#define FABRIC_PLL 48
#define IO_PLL_HZ 1000000000

struct request {
	u64 ns, offset, is_write, value;
};

static long requests, answers;
static void __iomem *gic;

static long semihost(long call, long first, long second, long third)
{
	const long words[] = { first, second, third };
	register long r0 asm("r0") = call;
	register const long *r1 asm("r1") = words;

	asm volatile("svc 0x123456" : "+r"(r0) : "r"(r1) : "memory", "lr");
	return r0;
}

/* An interrupt that is made pending whenever its pin is seen high, and no longer once it is low, acts as a level. */
static u32 exchange(u32 offset, bool is_write, u32 value)
{
	struct request request = { 0, offset, is_write, value };
	struct { u32 value, irq; } answer = {};
	unsigned long flags;

	local_irq_save(flags);
	request.ns = mul_u64_u32_div(__arch_counter_get_cntvct(), NSEC_PER_SEC, arch_timer_get_cntfrq());
	semihost(SYS_WRITE, requests, (long)&request, sizeof(request));
	semihost(SYS_READ, answers, (long)&answer, sizeof(answer));
	writel_relaxed(BIT(CORE_IRQ % 32), gic + (answer.irq ? GIC_SET_PENDING : GIC_CLEAR_PENDING) + CORE_IRQ / 32 * 4);
	local_irq_restore(flags);
	return answer.value;
}

static u32 bench_read(u32 offset)
{
	return exchange(offset, false, 0);
}

static void bench_write(u32 offset, u32 value)
{
	exchange(offset, true, value);
}

/* In place of do_bad(address, status, registers), which then returns 0 for "dealt with". */
static int carry_out(struct kprobe *probe, struct pt_regs *call)
{
	struct pt_regs *regs = (struct pt_regs *)call->ARM_r2;
	u32 offset = call->ARM_r0 & ~PAGE_MASK, instruction;
	unsigned long *data;

	if ((call->ARM_r1 & FAULT_STATUS_MASK) != EXTERNAL_ABORT || user_mode(regs))
		return 0;
	instruction = *(u32 *)regs->ARM_pc;
	if ((instruction & TRANSFER_MASK) != TRANSFER)
		return 0;
	data = &regs->uregs[instruction >> 12 & 15];
	if (instruction & IS_LOAD)
		*data = bench_read(offset);
	else
		bench_write(offset, *data);
	regs->ARM_pc += 4;
	call->ARM_r0 = 0;
	call->ARM_pc = call->ARM_lr;
	return 1;
}

/* With this, the probe is not made a jump, which would go on whatever carry_out() says. */
static void do_nothing(struct kprobe *probe, struct pt_regs *call, unsigned long flags)
{
}

static struct kprobe aborts = { .symbol_name = "do_bad", .pre_handler = carry_out, .post_handler = do_nothing };

static unsigned long pass_rate_on(struct clk_hw *hw, unsigned long parent)
{
	if (clk_hw_is_prepared(hw))
		bench_write(BENCH_PIXEL_HZ, parent);
	return parent;
}

static const struct clk_ops gate_ops = {
	.prepare = start_pixels,
	.unprepare = stop_pixels,
	.recalc_rate = pass_rate_on,
};

/* As on a Zynq-7000: the I/O PLL, two dividers of six bits that never round up, and a gate. */
static struct clk_hw *add_fclk(struct device *dev)
{
	static const char *const names[] = { "iopll", "fclk1_div0", "fclk1_div1" };
	static const struct clk_init_data init = {
		.name = "fclk1", .ops = &gate_ops, .parent_names = &names[2], .num_parents = 1, .flags = CLK_SET_RATE_PARENT
	};
	static u32 divisors = 10 | 2 << 8;
	static struct clk_hw gate;
	struct clk_hw *hw = clk_hw_register_fixed_rate(dev, names[0], NULL, 0, IO_PLL_HZ);
	int n;

	for (n = 0; n < 2 && !IS_ERR(hw); n++)
		hw = clk_hw_register_divider(dev, names[n + 1], names[n], n ? CLK_SET_RATE_PARENT : 0,
					     (void __iomem __force *)&divisors, 8 * n, 6,
					     CLK_DIVIDER_ONE_BASED | CLK_DIVIDER_ALLOW_ZERO, NULL);
	gate.init = &init;
	return ERR_PTR(PTR_ERR_OR_ZERO(hw) ?: clk_hw_register(dev, &gate)) ?: &gate;
}

static struct clk_hw *clocks[FABRIC_PLL + 1];

static struct clk_hw *find_clock(struct of_phandle_args *cells, void *context)
{
	return (cells->args[0] < ARRAY_SIZE(clocks) ? clocks[cells->args[0]] : NULL) ?: ERR_PTR(-ENOENT);
}

static int bench_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct device_node *node;
	const char *pipes[2];

	gic = devm_ioremap(dev, GIC_AT, SZ_4K);
	if (!gic || of_property_read_string_array(dev->of_node, "pipes", pipes, 2) != 2)
		return -ENODEV;
	requests = semihost(SYS_OPEN, (long)pipes[0], OPEN_TO_WRITE, strlen(pipes[0]));
	answers = semihost(SYS_OPEN, (long)pipes[1], OPEN_TO_READ, strlen(pipes[1]));
	if (requests < 0 || answers < 0)
		return -EIO;
	/* A suspend would reset them, which 9p does not survive. */
	for_each_compatible_node(node, NULL, "virtio,mmio")
		dev_pm_syscore_device(&of_find_device_by_node(node)->dev, true);
	clocks[FCLK0] = add_bus_clock_and_pll(dev);
	clocks[FCLK1] = add_fclk(dev);
	clocks[FABRIC_PLL] = &pll;
	return register_kprobe(&aborts) ?: start_ticks(dev) ?: of_clk_add_hw_provider(dev->of_node, find_clock, NULL);
}

static const struct of_device_id bench_ids[] = { { .compatible = "lartvio,bench" }, { } };

static struct platform_driver bench_driver = {
	.driver = {
		.name = "lartvio_bench",
		.of_match_table = bench_ids,
		.dev_groups = bench_groups,
		.pm = &bench_pm,
		.suppress_bind_attrs = true,
	},
	.probe = bench_probe,
};

/* It cannot be unloaded. */
builtin_platform_driver(bench_driver);
