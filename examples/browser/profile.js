export async function showProfile(api) {
  const section = document.body.appendChild(document.createElement('section'))
  try {
    const user = await api.loadUser()
    section.innerHTML = `<h1>${user.name.trim()}</h1><button>Follow</button>`
    section.querySelector('button').onclick = () => api.follow(user.id)
  } catch {
    section.textContent = 'Something went wrong.'
  }
  return section
}
