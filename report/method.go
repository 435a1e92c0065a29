package report

// Method
//
// A method of Printer gives its JSON, and fills one page with headings, paragraphs,
// lists and tables. Package internal/page writes that page as text, Markdown, CSV
// or HTML, and does all their escaping, so a name is never read as markup. Control
// characters are spelled out in every format. Package internal/picture has the
// pictures, and its results.go lists those of each kind of result.
//
// To check the pages in a browser, at 390 and 1280 pixels:
//
//	go test ./report -run Chromium
//
// That fails on an error, a request or text that is cut off, and skips without
// chromium on the PATH. With -shots DIR it keeps the pages, their screenshots and
// their prints. To remake docs/randu.svg:
//
//	go test ./report/internal/picture -update
