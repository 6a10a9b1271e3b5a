// The pieces of a manual page.

/** One line of text, which roff takes for nothing else. */
export const roff = (text) => `\\&${text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll('~', '\\(ti')}`;

/** The lines of a term with its explanation. */
export const term = ([name, text]) => ['.TP', `\\fB${roff(name)}\\fR`, roff(text)];
