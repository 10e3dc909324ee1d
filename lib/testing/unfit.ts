/** Says that a test has come to something which this system, or its disk, cannot do. */
export class Unfit extends Error {}
