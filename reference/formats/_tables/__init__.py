"""Problems from tables. One step decides the layout and gives its reason, and another reads it.

What has one reading is read. What has two gets a warning that says which we took, or a refusal
that names the flag that settles it.

    options    what the user may say about a table
    layouts    what a decision looks like
    cells      what a single cell can be: a number, a mark for no edge, or text
    columns    what each column is for, by its heading
    choosing   settles which columns are read, where their headings leave a choice
    lines      tells rows from comments, and refuses a table that is far too long
    deciding   decides the layout of rows
    preamble   finds the titles and the line of counts above a table
    headers    decides it for rows whose columns are named, by a header or by the user
    squares    decides, for a matrix, which cells are costs and which are names
    narrow     decides it for two or three columns without such names
    pairing    pairs the rows of a matrix with its columns
    services   decides the layout of JSON
    reading    reads a table whose layout has been decided
    data_sets  recognises and reads a file with a whole problem on each line
    entries    takes the problems from files one at a time, however long a file is
"""
