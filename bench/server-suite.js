// One file of a server's suite, which imports several MB of real packages.
import { Controller, Get, Inject, Injectable, Module, NotFoundException, Param } from '@nestjs/common'
import { Test } from '@nestjs/testing'
import { IsEmail, validate } from 'class-validator'
import request from 'supertest'
import { EntitySchema } from 'typeorm'

const Users = new EntitySchema({ name: 'user', columns: { id: { type: Number, primary: true } } })

class UserService {
  async find(id) {
    if (id === '0') throw new NotFoundException()
    return { id, table: Users.options.name }
  }
}
class UserController {
  constructor(users) {
    this.users = users
  }
  find(id) {
    return this.users.find(id)
  }
}
class NewUser {}
class UserModule {}

// What a compiler would make of decorators.
const { prototype } = UserController
Injectable()(UserService)
Inject(UserService)(UserController, undefined, 0)
Param('id')(prototype, 'find', 0)
Get(':id')(prototype, 'find', Object.getOwnPropertyDescriptor(prototype, 'find'))
Controller('users')(UserController)
IsEmail()(NewUser.prototype, 'email')
Module({ controllers: [UserController], providers: [UserService] })(UserModule)

let server
beforeEach(async () => {
  const module = await Test.createTestingModule({ imports: [UserModule] }).compile()
  server = await module.createNestApplication().listen(0, '127.0.0.1')
})
afterEach(() => new Promise(resolve => server.close(resolve)))

test.each([1, 2, 3])('finds user %i', id => request(server).get(`/users/${id}`).expect(200))
test('knows no user 0', () => request(server).get('/users/0').expect(404))
test('refuses a bad address', async () =>
  expect(await validate(Object.assign(new NewUser(), { email: 'nobody' }))).toHaveLength(1))
