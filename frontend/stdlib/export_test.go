package stdlib

// SpaceHeadings names each namespace as names.txt does.
var SpaceHeadings = spaceHeadings

// Listed is the line of names.txt for a module and a heading.
func Listed(path, heading string) string { return namesByModule()[path][heading] }
