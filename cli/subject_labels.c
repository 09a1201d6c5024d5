#include "subject_labels.h"

#include "title.h"

#include "1_base/names.h"
#include "5_scenarios/graph/scenario.h"

#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const subject_list *list;
    const arguments *given;
} command_line;

typedef struct {
    char *text;
    size_t size;
} line;

static void append_part(line to, const char *text, size_t length)
{
    size_t used = strlen(to.text);
    snprintf(to.text + used, to.size - used, "%.*s", (int)length, text);
}

static void append(line to, const char *text)
{
    append_part(to, text, strlen(text));
}

/* Where the part of a path starts that ends at `end`. */
static const char *start_of_part(const char *path, const char *end)
{
    while (end > path && end[-1] != '/')
        end--;
    return end;
}

/* The file that an option's value names, as in FILE, KEY=FILE or PORT=@FILE#COLUMN. NULL for others, such as 1/3. */
static const char *path_in(const char *value)
{
    const char *sign = strchr(value, '='), *recording = strchr(value, '@');
    if (access(value, F_OK) == 0)
        return value;
    if (sign && access(sign + 1, F_OK) == 0)
        return sign + 1;
    return recording ? recording + 1 : NULL;
}

/* The last folder in which a path differs from another of the same file name, if that lies before `found`. */
static const char *folder_apart(const char *path, const char *other, const char *found)
{
    if (!other || strcmp(sgc_title_of_path(path), sgc_title_of_path(other)) != 0 || strcmp(path, other) == 0)
        return found;
    const char *mine = path + strlen(path), *theirs = other + strlen(other);
    while (mine > path && theirs > other && mine[-1] == theirs[-1]) {
        mine--;
        theirs--;
    }
    const char *folder = start_of_part(path, mine > path ? mine - 1 : mine);
    return folder < found ? folder : found;
}

/* "filter.c", and beside another of that name "old/filter.c" or "old/.../filter.c". */
static void append_path(line to, const char *path, command_line of)
{
    const char *name = sgc_title_of_path(path), *folder = name;
    for (size_t i = 0; i < of.list->count; i++) {
        const listed_subject *other = &of.list->each[i];
        folder = folder_apart(path, other->value, folder_apart(path, other->operand, folder));
    }
    for (size_t i = 0; i < of.given->option_count; i++)
        folder = folder_apart(path, path_in(of.given->options[i].value), folder);
    if (folder < name) {
        size_t length = strcspn(folder, "/") + 1;
        append_part(to, folder, length);
        append(to, folder + length < name ? ".../" : "");
    }
    append(to, name);
}

static void append_value(line to, const char *value, command_line of)
{
    const char *path = path_in(value);
    append_part(to, value, path ? (size_t)(path - value) : strlen(value));
    if (path)
        append_path(to, path, of);
}

/* Two versions of a scenario have one title, and only their files tell them apart. */
static const char *own_title(const subject_list *list, const listed_subject *subject)
{
    const char *title = subject->scenario ? subject->scenario->title : NULL;
    for (const listed_subject *other = list->each; title && other != list->each + list->count; other++)
        if (other->scenario && other->scenario->title && strcmp(other->scenario->title, title) == 0 &&
            strcmp(other->operand, subject->operand) != 0)
            return NULL;
    return title && *title ? title : NULL;
}

/* Those options that say what was measured, and that either all subjects got, or this one but not all. */
static void append_options(line to, command_line of, const option_use *uses, unsigned subjects)
{
    unsigned all = (1U << of.list->count) - 1;
    for (size_t i = 0; i < of.given->option_count; i++) {
        const option *which = of.given->options[i].option;
        bool is_pair = sgc_same_name(which->name, "--set") || which == &in_option;
        bool is_named = which == &rate_option || which == &dcf_option || sgc_same_name(which->name, "--amplitude");
        if (!(is_pair || is_named) || !(uses[i].takers & subjects) || (uses[i].takers == all) != (subjects == all))
            continue;
        append(to, ", ");
        if (is_named) {
            append(to, which->name + 2);
            append(to, " ");
        }
        append_value(to, uses[i].text, of);
    }
}

static bool is_one_operand(const subject_list *list)
{
    for (size_t i = 1; i < list->count; i++)
        if (strcmp(list->each[i].operand, list->each->operand) != 0)
            return false;
    return true;
}

static void write_label(subject_list *list, size_t index, command_line of, const option_use *uses)
{
    listed_subject *subject = &list->each[index];
    line label = {subject->label, sizeof subject->label};
    if (subject->value) {
        append(label, list->varied_key);
        append(label, "=");
        append_value(label, subject->value, of);
        return;
    }
    if (!list->overlaid) {
        append_path(label, subject->operand, of);
        return;
    }
    char own[sizeof subject->label] = "";
    append_options((line){own, sizeof own}, of, uses, 1U << index);
    snprintf(label.text, label.size, "%c: ", (int)('a' + index));
    /* The title names the one model, and a legend is narrow. */
    bool needs_name = !*own || !is_one_operand(list);
    if (needs_name)
        append_path(label, subject->operand, of);
    append(label, needs_name ? own : own + strlen(", "));
}

static bool is_named_before(const subject_list *list, size_t index)
{
    for (size_t i = 0; i < index; i++)
        if (strcmp(list->each[i].operand, list->each[index].operand) == 0)
            return true;
    return false;
}

void label_subjects(subject_list *list, const arguments *given, const option_use *uses)
{
    const command_line of = {list, given};
    line title = {list->title, sizeof list->title};
    for (size_t i = 0; i < list->count; i++) {
        write_label(list, i, of, uses);
        if (is_named_before(list, i))
            continue;
        const char *own = own_title(list, &list->each[i]);
        append(title, i ? " vs " : "");
        if (own)
            append(title, own);
        else
            append_path(title, list->each[i].operand, of);
    }
    append_options(title, of, uses, (1U << list->count) - 1);
}
