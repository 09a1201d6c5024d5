/* sigchain-reader: from the IR of a user's firmware to its signal flow graph. ../flow.h has what it prints. */
#include "cancel.h"
#include "link.h"
#include "print.h"
#include "simplify.h"

#include <errno.h>
#include <llvm-c/BitReader.h>
#include <llvm-c/Linker.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SETTINGS = 64, BAD_USE = 2 };

#ifdef __SANITIZE_ADDRESS__
/* Its memory goes with the process. */
int __lsan_is_turned_off(void);
int __lsan_is_turned_off(void)
{
    return 1;
}
#endif

static int complain(const char *subject, const char *cause)
{
    fprintf(stderr, "sigchain-reader: %s: %s\n", subject, cause);
    return BAD_USE;
}

/* LLVM's own handler would exit. */
static void tell_fault(LLVMDiagnosticInfoRef fault, void *unused)
{
    (void)unused;
    char *text = LLVMGetDiagInfoDescription(fault);
    if (LLVMGetDiagInfoSeverity(fault) == LLVMDSError)
        complain("LLVM", text);
    LLVMDisposeMessage(text);
}

static LLVMModuleRef read_module(LLVMContextRef context, const char *path)
{
    LLVMMemoryBufferRef bytes;
    LLVMModuleRef module = NULL;
    char *cause = NULL;
    if (LLVMCreateMemoryBufferWithContentsOfFile(path, &bytes, &cause)) {
        complain(path, cause);
        return NULL;
    }
    if (LLVMParseBitcodeInContext2(context, bytes, &module))
        complain(path, "it is no bitcode of " READER_CLANG);
    LLVMDisposeMemoryBuffer(bytes);
    return module;
}

static LLVMModuleRef link_modules(char *const *paths)
{
    LLVMContextRef context = LLVMContextCreate();
    LLVMContextSetDiagnosticHandler(context, tell_fault, NULL);
    LLVMModuleRef whole = read_module(context, *paths);
    while (whole && *++paths) {
        LLVMModuleRef next = read_module(context, *paths);
        if (!next || LLVMLinkModules2(whole, next))
            return NULL;
    }
    return whole;
}

/* As a rounding such a mask would be true, but the signal would be all error. */
static void refuse_fields(const graph *of)
{
    for (const phase *at = of->phases; at != of->phases + of->period; at++)
        for (const vertex *each = at->vertices.each; each != at->vertices.each + at->vertices.count; each++)
            if (each->only_masks) {
                here = each->where;
                refuse(NONLINEAR, "it keeps only the low bits of a signal that may not fit them");
            }
}

static graph read_graph(LLVMModuleRef module, const int32_t *settings, size_t setting_count)
{
    layout = LLVMGetModuleDataLayout(module);
    if (LLVMByteOrder(layout) != LLVMLittleEndian)
        refuse(UNDECIDED, "its target is big-endian");
    begin_tick();
    interface code = power_on(module, settings, setting_count);
    graph made = {0};
    if (refused())
        return made;
    recording ticks = record_period(&code);
    if (!refused())
        made = link_ticks(&ticks, code.out);
    if (refused())
        return made;
    shorten_period(&made);
    cancel_exact_loops(&made);
    simplify(&made);
    refuse_fields(&made);
    shorten_period(&made);
    return made;
}

static bool parse_setting(const char *text, int32_t *setting)
{
    char *end;
    errno = 0;
    long long whole = strtoll(text, &end, 10);
    *setting = (int32_t)whole;
    return end != text && !*end && errno == 0 && whole == *setting;
}

static int finish(void)
{
    return fflush(stdout) == 0 && !ferror(stdout) ? 0 : complain("standard output", strerror(errno));
}

int main(int argc, char **argv)
{
    if (argc == 2 && strcmp(argv[1], "--compiler") == 0) {
        puts(READER_CLANG);
        return finish();
    }
    int32_t settings[MOST_SETTINGS];
    int count = 0;
    while (count + 1 < argc && count < MOST_SETTINGS && parse_setting(argv[count + 1], &settings[count]))
        count++;
    if (count + 2 >= argc || strcmp(argv[count + 1], "--") != 0)
        return complain("usage", "sigchain-reader --compiler | [SETTING...] -- FILE.bc...; sigchain runs it for you");
    LLVMModuleRef module = link_modules(argv + count + 2);
    if (!module)
        return BAD_USE;
    graph made = read_graph(module, settings, (size_t)count);
    puts("flow 1");
    if (refused())
        printf("%s %s\n", refused() == NONLINEAR ? "nonlinear" : "undecided", refusal_text());
    else
        print_graph(stdout, &made);
    return finish();
}
