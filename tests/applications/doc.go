// Package applications has small simulations whose answers are known exactly. A
// generator can pass a battery and still spoil a model, so these use the words as
// a simulation does: one for each uniform number, in the order of the usual
// algorithm. Unless told to drop bits, none rests on more than the top 30 of a word.
//
// suites.Applications is the whole battery. Use these types to run one simulation at
// another size.
package applications
