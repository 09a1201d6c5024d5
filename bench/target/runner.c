/* Replays a journal through one binding, which the link names sgc_replayed_binding. It knows no model. */
#include "4_models/bindings/binding.h"
#include "4_models/bindings/protocol.h"
#include "board.h"

#define PAINT ((uint_fast8_t)UINT32_C(0xA5C35A3C))

extern const sgc_binding sgc_replayed_binding, sgc_empty_binding;
extern const uint8_t journal[];
extern uint8_t instance[];

typedef struct {
    uint32_t time, stack;
    int32_t out[SGC_MOST_OPERANDS];
} tick;

/* The only variables that are not carried from one image to the next. */
static struct {
    board_traits board;
    uint8_t measuring, length;
    const uint8_t *next; /* of the journal */
    int32_t operands[SGC_MOST_OPERANDS];
    tick last;
    char line[200];
} runner;

static int32_t out[SGC_MOST_OPERANDS];

static void flush(void)
{
    runner.line[0] = '<';
    runner.line[++runner.length] = '>';
    runner.line[++runner.length] = '\n';
    runner.line[++runner.length] = '\0';
    board_print(runner.line);
    runner.length = 0;
}

static void reply(int32_t number)
{
    uint32_t folded = sgc_fold(number);
    uint8_t digits = 1;
    for (uint32_t rest = folded >> 4; rest; rest >>= 4)
        digits++;
    for (uint8_t i = digits; i > 0; i--, folded >>= 4)
        runner.line[runner.length + i] = "0123456789abcdef"[folded & 15U];
    runner.length += digits;
    runner.line[++runner.length] = ' ';
    if (runner.length > sizeof runner.line - 16)
        flush();
}

static int32_t next_number(void)
{
    uint32_t folded = 0;
    for (uint8_t shift = 0;; shift += 7) {
        uint8_t byte = board_flash_byte(runner.next++);
        folded |= (uint32_t)(byte & 0x7FU) << shift;
        if (byte < 0x80U)
            return sgc_unfold(folded);
    }
}

/* Steps until a tick differs from `last` or none is left, and makes that tick the runner.last. Returns how many ran.
 * Nothing else is called meanwhile, so the step alone disturbs the painted stack.
 */
__attribute__((noinline)) static int32_t step_until_change(const sgc_binding *binding, int32_t most, uint8_t width)
{
    volatile uint_fast8_t *top = board_stack_pointer(),
                          *bottom = top - (runner.measuring ? runner.board.stack_room / sizeof *top : 0);
    for (volatile uint_fast8_t *cell = bottom; cell < top; cell++)
        *cell = PAINT;
    int32_t count = 0;
    uint32_t time = 0;
    for (uint8_t same = 1; same && count < most; count++) {
        if (runner.measuring) {
            board_clock_start();
            binding->step(instance, runner.operands + 2, out);
            time = board_clock_read();
        } else {
            binding->step(instance, runner.operands + 2, out);
        }
        same = time - runner.last.time + runner.board.jitter <= 2U * runner.board.jitter;
        for (uint8_t i = 0; i < width; i++) {
            same &= runner.last.out[i] == out[i];
            runner.last.out[i] = out[i];
        }
    }
    while (bottom < top && *bottom == PAINT)
        bottom++;
    runner.last.time = time;
    runner.last.stack = (uint32_t)(top - bottom) * sizeof *top;
    return count;
}

static void step(void)
{
    uint8_t width = (uint8_t)runner.operands[1];
    for (int32_t left = runner.operands[0], count; left > 0; left -= count) {
        count = step_until_change(&sgc_replayed_binding, left, width);
        reply(SGC_REPLY_TICKS);
        reply(count - 1);
        reply((int32_t)runner.last.time);
        reply((int32_t)runner.last.stack);
        for (uint8_t i = 0; i < width; i++)
            reply(runner.last.out[i]);
    }
}

__attribute__((noinline)) static int32_t time_spin(uint16_t rounds)
{
    board_clock_start();
    board_spin(rounds);
    return (int32_t)board_clock_read();
}

static void calibrate(void)
{
    runner.measuring = 1;
    reply(SGC_REPLY_CLOCK);
    reply(runner.board.counts_cycles);
    reply(time_spin(SGC_CALIBRATION_ROUNDS + 1) - time_spin(1));
    step_until_change(&sgc_empty_binding, 1, 0);
    reply((int32_t)runner.last.time);
    reply((int32_t)runner.last.stack);
    runner.last.time = 0;
}

static void read_operands(int32_t *into, uint16_t count)
{
    for (uint16_t i = 0; i < count; i++)
        into[i] = next_number();
}

static void configure(const int32_t *settings)
{
    if (sgc_replayed_binding.configure(instance, settings))
        reply(SGC_REPLY_REFUSED);
}

/* On the stack, so that only a model with long lists needs the memory. */
__attribute__((noinline)) static void configure_with_lists(uint16_t count)
{
    int32_t settings[SGC_MOST_SETTING_OPERANDS];
    read_operands(settings, count);
    configure(settings);
}

static void save(void)
{
    board_memory memory = board_variables();
    size_t size = memory.static_bytes + memory.heap_bytes;
    reply(SGC_REPLY_MEMORY);
    reply((int32_t)size);
    for (size_t i = 0; i < size; i++)
        reply((int8_t)memory.start[i]);
}

/* Every image of a replay has its code and variables at the same addresses, so pointers stay true. */
static void load(size_t size)
{
    uint8_t *start = board_variables().start;
    for (size_t i = 0; i < size; i++) {
        uint8_t byte = board_flash_byte(runner.next++);
        if ((uintptr_t)(start + i) - (uintptr_t)&runner >= sizeof runner)
            start[i] = byte;
    }
}

static void execute(int32_t operation)
{
    const sgc_binding *binding = &sgc_replayed_binding;
    if (operation == SGC_OP_STEP) {
        step();
    } else if (operation == SGC_OP_CALL) {
        int32_t result = binding->calls[runner.operands[0]].run(instance, runner.operands + 1);
        reply(SGC_REPLY_RESULT);
        reply(result);
    } else if (operation == SGC_OP_CONFIGURE) {
        configure(runner.operands);
    } else if (operation == SGC_OP_LOAD) {
        load((size_t)runner.operands[0]);
    } else if (operation == SGC_OP_SAVE) {
        save();
    } else if (operation == SGC_OP_RESET) {
        for (size_t i = 0; i < binding->size; i++)
            instance[i] = 0;
    } else {
        calibrate();
    }
}

void runner_fault(void)
{
    reply(SGC_REPLY_FAULT);
    flush();
    board_stop();
}

int main(void)
{
    runner.board = board_start();
    runner.next = journal;
    for (int32_t operation; (operation = next_number()) != SGC_OP_END;) {
        uint16_t count = (uint16_t)next_number();
        if (count > SGC_MOST_OPERANDS) {
            configure_with_lists(count);
        } else {
            read_operands(runner.operands, count);
            execute(operation);
        }
    }
    reply(SGC_REPLY_END);
    reply((int32_t)sgc_replayed_binding.size);
    reply((int32_t)board_variables().heap_bytes);
    flush();
    board_stop();
    return 0;
}
