#include "7_analyses/target/replay.h"

#include "4_models/model/descriptor.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A 32-bit number takes at most five bytes of a journal. */
enum { LONGEST_NUMBER = 5 };

typedef struct {
    const sgc_journal *journal;
    sgc_replay *replay;
    size_t width;        /* outputs of a tick */
    size_t next_word;    /* of the journal */
    uint8_t *memory;     /* the variables that the last piece ended with */
    size_t memory_size;  /* 0: this piece starts from power-on */
    bool has_statics;    /* a user's variables cannot be cleared within an image, so each power-on takes a new one */
    double units_a_tick; /* of the target's clock */
    int32_t empty_time, empty_stack;
    uint8_t *piece;
    size_t piece_size, room; /* the room of both the piece and the memory */
    const char *reply;       /* what is still to be read of the console */
    bool in_line;
} replay_progress;

static void put(replay_progress *run, const int32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t folded = sgc_fold(numbers[i]);
        for (; folded >= 0x80; folded >>= 7)
            run->piece[run->piece_size++] = (uint8_t)(folded | 0x80);
        run->piece[run->piece_size++] = (uint8_t)folded;
    }
}

/* For an entry with so many operands, and for the saving and the end after it. */
static bool has_room(const replay_progress *run, size_t operand_count)
{
    return run->piece_size + LONGEST_NUMBER * (operand_count + 3) < run->room;
}

static bool put_memory(replay_progress *run, sgc_error *error)
{
    put(run, (const int32_t[]){SGC_OP_LOAD, 1, (int32_t)run->memory_size}, 3);
    uint8_t *place = run->piece + run->piece_size;
    run->piece_size += run->memory_size;
    if (!has_room(run, (size_t)run->journal->words[run->next_word + 1]))
        return SGC_FAIL(error, "its %zu bytes of variables leave the next image no room for inputs", run->memory_size);
    memcpy(place, run->memory, run->memory_size);
    run->memory_size = 0;
    return true;
}

static bool cut_piece(replay_progress *run, sgc_error *error)
{
    run->piece_size = 0;
    if (run->replay->costs)
        put(run, (const int32_t[]){SGC_OP_MEASURE, 0}, 2);
    if (run->memory_size && !put_memory(run, error))
        return false;
    for (size_t first = run->next_word; run->next_word < run->journal->length;) {
        const int32_t *entry = run->journal->words + run->next_word;
        if (run->has_statics && entry[0] == SGC_OP_RESET && run->next_word > first)
            break;
        if (!has_room(run, (size_t)entry[1])) {
            put(run, (const int32_t[]){SGC_OP_SAVE, 0}, 2);
            break;
        }
        put(run, entry, (size_t)entry[1] + 2);
        run->next_word += (size_t)entry[1] + 2;
    }
    put(run, &(int32_t){SGC_OP_END}, 1);
    return true;
}

/* The start of the next line of the runner's, among whatever else was printed. */
static const char *next_line(const char *text)
{
    while ((text = strchr(text, '<'))) {
        text++;
        if (text[strspn(text, "0123456789abcdef ")] == '>')
            return text;
    }
    return NULL;
}

static bool take(replay_progress *run, int32_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        while (run->reply && (!run->in_line || *run->reply == '>')) {
            run->reply = next_line(run->reply);
            run->in_line = true;
        }
        if (!run->reply)
            return false;
        char *end;
        numbers[i] = sgc_unfold((uint32_t)strtoul(run->reply, &end, 16));
        run->reply = end + strspn(end, " ");
    }
    return true;
}

static bool take_clock(replay_progress *run)
{
    int32_t clock[4];
    if (!take(run, clock, 4) || clock[1] <= 0)
        return false;
    run->replay->cycles = clock[0];
    run->units_a_tick = clock[0] ? 1 : 2.0 * SGC_CALIBRATION_ROUNDS / clock[1];
    run->empty_time = (int32_t)lround(clock[2] * run->units_a_tick);
    run->empty_stack = clock[3];
    return true;
}

static void repeat_tick(replay_progress *run, size_t count)
{
    sgc_replay *replay = run->replay;
    for (size_t tick = replay->tick_count; tick < replay->tick_count + count; tick++) {
        int32_t *outputs = replay->outputs + tick * run->width;
        memcpy(outputs, outputs - run->width, run->width * sizeof *outputs);
        if (replay->costs)
            replay->costs[tick] = replay->costs[tick - 1];
    }
    replay->tick_count += count;
}

static bool take_ticks(replay_progress *run, bool first_of_piece)
{
    enum { SAME, TIME, STACK, FIELDS };
    sgc_replay *replay = run->replay;
    int32_t fields[FIELDS];
    if (!take(run, fields, FIELDS) || (size_t)fields[SAME] >= run->journal->tick_count - replay->tick_count)
        return false;
    /* A piece starts out as if its last tick had been all zero, which is what the arrays hold. */
    if (first_of_piece)
        replay->tick_count += (size_t)fields[SAME];
    else
        repeat_tick(run, (size_t)fields[SAME]);
    if (replay->costs)
        replay->costs[replay->tick_count] = (int32_t)lround(fields[TIME] * run->units_a_tick) - run->empty_time;
    if (fields[STACK] - run->empty_stack > replay->stack_bytes)
        replay->stack_bytes = fields[STACK] - run->empty_stack;
    return take(run, replay->outputs + replay->tick_count++ * run->width, run->width);
}

static bool take_result(replay_progress *run)
{
    sgc_replay *replay = run->replay;
    return replay->call_count < run->journal->call_count && take(run, &replay->results[replay->call_count++], 1);
}

/* What exceeds the room is not kept, since put_memory refuses it. */
static bool take_memory(replay_progress *run)
{
    int32_t size, byte;
    if (!take(run, &size, 1) || size <= 0)
        return false;
    run->memory_size = (size_t)size;
    for (size_t i = 0; i < run->memory_size; i++) {
        if (!take(run, &byte, 1))
            return false;
        if (i < run->room)
            run->memory[i] = (uint8_t)byte;
    }
    return true;
}

static bool take_sizes(replay_progress *run)
{
    int32_t heap_bytes;
    if (!take(run, &run->replay->instance_bytes, 1) || !take(run, &heap_bytes, 1))
        return false;
    if (heap_bytes > run->replay->heap_bytes)
        run->replay->heap_bytes = heap_bytes;
    return true;
}

static bool take_replies(replay_progress *run, const char *console, sgc_error *error)
{
    run->reply = console;
    run->in_line = false;
    size_t first_tick = run->replay->tick_count;
    for (int32_t kind; take(run, &kind, 1);) {
        if (kind == SGC_REPLY_FAULT)
            return SGC_FAIL(error, "the processor faulted");
        if (kind == SGC_REPLY_REFUSED)
            return SGC_FAIL(error, "the target refused settings that the host accepts");
        if (kind == SGC_REPLY_END && take_sizes(run))
            return true;
        if (!(kind == SGC_REPLY_CLOCK && take_clock(run)) && !(kind == SGC_REPLY_RESULT && take_result(run)) &&
            !(kind == SGC_REPLY_MEMORY && take_memory(run)) &&
            !(kind == SGC_REPLY_TICKS && take_ticks(run, run->replay->tick_count == first_tick)))
            break;
    }
    size_t length = strlen(console);
    return SGC_FAIL(error, "the replay broke off after printing \"%s\"", console + (length > 300 ? length - 300 : 0));
}

static bool run_piece(replay_progress *run, sgc_target_build *build, sgc_error *error)
{
    sgc_process_result result;
    sgc_error broken;
    bool ran = sgc_target_build_run(build, run->piece, run->piece_size, &result, error);
    /* Even a run that failed tells how far it came. */
    bool taken = result.out.bytes && take_replies(run, result.out.bytes, &broken);
    if (!taken && result.out.bytes && ran)
        *error = broken;
    else if (!ran && result.status > 0 && result.out.size > 0)
        sgc_error_append(error, ": %.400s", result.out.bytes);
    sgc_process_result_free(&result);
    return ran && taken;
}

static bool allocate(replay_progress *run, bool measure, sgc_error *error)
{
    sgc_replay *replay = run->replay;
    const sgc_journal *journal = run->journal;
    run->piece = sgc_allocate(run->room, 1, error);
    run->memory = sgc_allocate(run->room, 1, error);
    replay->outputs = sgc_allocate(journal->tick_count, run->width * sizeof *replay->outputs, error);
    replay->results = sgc_allocate(journal->call_count, sizeof *replay->results, error);
    replay->costs = measure ? sgc_allocate(journal->tick_count, sizeof *replay->costs, error) : NULL;
    return run->piece && run->memory && replay->outputs && replay->results && (replay->costs || !measure) &&
           (!journal->out_of_memory || SGC_FAIL_MEMORY(error));
}

bool sgc_replay_run(sgc_target_build *build, const sgc_model *model, const sgc_journal *journal, bool measure,
                    sgc_replay *replay, sgc_error *error)
{
    *replay = (sgc_replay){0};
    if (!sgc_target_build_bind(build, model, error))
        return false;
    replay_progress run = {.journal = journal,
                           .replay = replay,
                           .width = model->descriptor->info.output_count,
                           .has_statics = sgc_is_program(model),
                           .room = sgc_target_build_room(build)};
    bool ran = allocate(&run, measure, error);
    while (ran && run.next_word < journal->length)
        ran = cut_piece(&run, error) && run_piece(&run, build, error);
    if (ran && (replay->tick_count != journal->tick_count || replay->call_count != journal->call_count))
        ran = SGC_FAIL(error, "the target answered %zu of %zu ticks", replay->tick_count, journal->tick_count);
    free(run.piece);
    free(run.memory);
    return ran;
}

void sgc_replay_free(sgc_replay *replay)
{
    free(replay->outputs);
    free(replay->results);
    free(replay->costs);
    *replay = (sgc_replay){0};
}
