/** What ends the processes and servers that a test file has started. Not after each test, as some run side by side. */
export const leftovers = [];
