#include "report/plot/canvas/markup.h"

#include <string.h>

/* The length of the character that starts here, or 0 if XML has no such character. A path need not be UTF-8.
 */
static size_t character_length(const unsigned char *bytes)
{
    static const uint32_t LEAST[] = {0, 0x20, 0x80, 0x800, 0x10000};
    const size_t length = bytes[0] < 0x80   ? 1
                          : bytes[0] < 0xC0 ? 0
                          : bytes[0] < 0xE0 ? 2
                          : bytes[0] < 0xF0 ? 3
                                            : 4;
    uint32_t code = length > 1 ? bytes[0] & (0xFFU >> length) : bytes[0];
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) {
            return 0;
        }
        code = code << 6U | (bytes[i] & 0x3FU);
    }
    const bool reserved =
        (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code == '\n' || code == '\t' || (code >= LEAST[length] && !reserved) ? length : 0;
}

static void add_escaped(Text *text, const char *string)
{
    static const char SPECIAL[] = "&<>\"'";
    static const char *const ENTITIES[] = {"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"};
    const char *plain = string;
    while (*string != '\0') {
        const size_t length = character_length((const unsigned char *)string);
        const char *special = strchr(SPECIAL, *string);
        if (length > 0 && special == NULL) {
            string += length;
            continue;
        }
        text_add(text, "%.*s%s", (int)(string - plain), plain,
                 special != NULL ? ENTITIES[special - SPECIAL] : "\uFFFD");
        plain = ++string;
    }
    text_add(text, "%s", plain);
}

void markup(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *sign; (sign = strchr(format, '%')) != NULL;) {
        text_add(text, "%.*s", (int)(sign - format), format);
        format = sign + 1 + strcspn(sign + 1, "suf%");
        if (*format == 's') {
            add_escaped(text, va_arg(arguments, const char *));
        } else if (*format == 'u') {
            text_add(text, "%zu", va_arg(arguments, size_t));
        } else if (*format == 'f') {
            text_add(text, "%.*f", sign[2] - '0', va_arg(arguments, double));
        } else {
            text_add(text, "%%");
        }
        format++;
    }
    text_add(text, "%s", format);
    va_end(arguments);
}
