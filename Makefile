# Each target installs what is missing, and then calls plain cargo.
FRAMES ?= 1000
SEED ?= 0
STEP ?= 1
COUNT ?= 100
PARSERS ?= $(notdir $(wildcard testbench/fuzz/inputs/*))
SECONDS ?= 600
SOURCE ?= ov7660
DEVICE ?= 25F
VENV = target/venv/bin
# PyPI has the ECP5's tools.
export PATH := $(PATH):$(CURDIR)/$(VENV)
# The list of parts declares these modules, so `cargo fmt` does not find them.
PARTS = $(wildcard */src/parts/*.rs)

.PHONY: demo test test-all lint ulx3s soak bench mutants fuzz generated setup

demo:
	@scripts/setup build
	cargo run --locked --profile demo --package lartvio -- loopback -o target/demo.png
	@echo "The picture is $(CURDIR)/target/demo.png"

setup:
	@scripts/setup test

# One thread more than cores, since tests wait for each other's models.
test: setup
	RUST_TEST_THREADS=$$(($$(nproc) + 1)) cargo test --locked --tests

# The long tests.
test-all:
	@scripts/setup test-all
	cargo build --locked --examples
	cargo test --locked --doc
	cargo test --locked --test command --test all --bin lartvio-mutants -- --ignored
	target/debug/lartvio loopback -o target/demo.png

lint:
	@scripts/setup python
	cargo fmt --all --check
	rustfmt --check --edition 2021 $(PARTS)
	cargo clippy --locked --all-targets --all-features -- -D warnings
	$(VENV)/ruff check
	$(VENV)/ruff format --check
	$(VENV)/mypy

ulx3s:
	@scripts/setup python
	cargo build --locked --profile demo --package lartvio
	$(VENV)/python -B examples/ulx3s/build.py --lartvio target/demo/lartvio --source $(SOURCE) --device $(DEVICE) -o target/ulx3s

# To shard over N machines, give each STEP=N and its own SEED from 0 to N - 1.
soak: setup
	cargo run --locked --example soak -- $(FRAMES) $(SEED) $(STEP)

bench:
	@scripts/setup bench
	cargo build --locked --bins --example bench
	cargo run --locked --example bench

# Each SEED is another draw.
mutants: setup
	cargo run --locked --bin lartvio-mutants -- --seed $(SEED) --count $(COUNT)

# The sanitizers are an unstable option of rustc. An input that fails is saved beside the starting ones.
fuzz:
	@scripts/setup fuzz
	cargo install --locked --root target/fuzz cargo-fuzz@0.13.1
	for parser in $(PARSERS); do \
		mkdir -p target/corpus/$$parser && \
		PARSER=$$parser RUSTC_BOOTSTRAP=1 target/fuzz/bin/cargo-fuzz run --dev --fuzz-dir testbench/fuzz parser \
			target/corpus/$$parser testbench/fuzz/inputs/$$parser -- -artifact_prefix=testbench/fuzz/inputs/$$parser/ \
			-max_total_time=$(SECONDS) -timeout=10 -entropic_scale_per_exec_time=1 -close_fd_mask=2 || exit; \
	done

generated: setup
	LARTVIO_REWRITE=1 cargo test --locked --package lartvio --test command generated_files
