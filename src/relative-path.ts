import { relative, sep } from 'node:path'

export const relativePath = (root: string, file: string): string => relative(root, file).split(sep).join('/')
