// Made by `deno task generate:helper`. Do not edit.

/** An expression for the `main` of native_main.ts. */
// deno-fmt-ignore
export const NATIVE_HELPER: string =
  "(()=>{var W=globalThis;function Z(n){if(!W.Bun)return;let{noFTL:r}=Object(W.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let o of n){let a=Object.getOwnPropertyDescriptors(o.prototype??{});r?.(o);for(let{value:u,\n" +
  "get:t}of Object.values(a))r?.(u??t)}}var Bn=.05,vn=1e3;function kn(n,r,o){return Atomics.compareExchange(n,128+r,-1,o)===-1||Atomics.\n" +
  "compareExchange(n,128+r,-2,o)===-2}function sn(n,r,o){let a=o*131072>>2,u=(o+1)*131072-77056,\n" +
  "t=n[48]>=8,c=o*131072+16384,O=performance.now();do{let E=Atomics.add(n,a+1,1);if(E>=n[a+0])\n" +
  "return;let l=a+16+E*16;n[l+10]=n[l+11]=c,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,r.run(l),c=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let m=performance.now();(m-O>.25||n[48]!==0)&&En(n,l,m-O),O=m}while(c<=u&&\n" +
  "(t||n[48]<8))}function En(n,r,o){let a=(n[r+0]===3?3:1)+n[r+13]+(n[r+11]-n[r+10]>>11),u=n[48];\n" +
  "o>.25*a?n[48]=Math.min(u+1+(a>>2),64):u>0&&(n[48]=u>>1)}function ln(n,r,o){return o-r>32&&\n" +
  "(r&7)===4&&performance.now()-n>.25*(r+2)}function an(n,r,o,a){for(let u=52;u>0;u--){r=r+1===\n" +
  "54?2:r+1;let t=n[128+r];if((t===-2||t===-1&&!a)&&kn(n,r,o))return r}return 0}function cn(n,r){\n" +
  "let o=performance.now()+Bn;for(;performance.now()<o;)if(Atomics.load(n,0)!==r)return!0;return Atomics.\n" +
  "wait(n,0,r,vn)!==\"timed-out\"}function G(n,r,o,a){let{id:u}=r;Z([G,cn,an,sn,En,...r.hotCode??\n" +
  "[]]);let t=64+o;if(Atomics.compareExchange(n,t,0,u)===0)for(let c=53;;){let O=Atomics.load(\n" +
  "n,0),E=an(n,c,u,o>=16);if(E!==0)sn(n,r,E),c=E,Atomics.store(n,128+E,-3),Atomics.add(n,32,1),\n" +
  "Atomics.notify(n,32),Atomics.exchange(n,16,0)!==0&&a();else if(!cn(n,O)){if(Atomics.store(\n" +
  "n,t,-1),Atomics.load(n,0)===O)return a();if(Atomics.compareExchange(n,t,-1,u)!==-1)return}}}var mn={x64:{openat:257,close:3,read:0,getdents64:217,statx:332,gettid:186,tkill:200,getrlimit:97,\n" +
  "getcwd:79,readlinkat:267,openat2:437,O_DIRECTORY:65536,O_NOFOLLOW:131072},arm64:{openat:56,\n" +
  "close:57,read:63,getdents64:61,statx:291,gettid:178,tkill:130,getrlimit:163,getcwd:17,readlinkat:78,\n" +
  "openat2:437,O_DIRECTORY:16384,O_NOFOLLOW:32768}};var fn=256,On=2048,bn=4096,pn=4;var F=4095,Tn=4120,H=2;var X=4,Nn=5,dn=20,An=40;var j=1e3;var Kn=\"libc.so.6\";function Sn({runtime:n,arch:r,memory:o}){let a=mn[r],u=new Uint8Array(o),\n" +
  "t=globalThis,c=n!==\"bun\",O=c?\"u64\":\"ptr\",E=n===\"deno\"?\"parameters\":c?\"arguments\":\"args\",l=n===\n" +
  "\"deno\"?\"result\":c?\"return\":\"returns\",m=n===\"deno\"?t.Deno:t.process.getBuiltinModule(`${n}:\\\n" +
  "ffi`),L=[],R=f=>{let T=m.dlopen(Kn,f);return L.push(T),n===\"node\"?T.functions:T.symbols},x=R(\n" +
  "{syscall:{[E]:[\"i32\",\"i32\",O,\"i32\",\"i32\",O],[l]:\"i32\"},__errno_location:{[E]:[],[l]:c?\"poi\\\n" +
  "nter\":\"ptr\"}}),U=x.syscall,e;try{let f={arguments:[\"i32\",\"u64\",\"i32\"],return:\"i32\"};n===\"n\\\n" +
  "ode\"&&(e=R({openat:f,getdents64:f,close:{arguments:[\"i32\"],return:\"i32\"}}))}catch{}let i=x.\n" +
  "__errno_location(),s=new Int32Array(n===\"deno\"?m.UnsafePointerView.getArrayBuffer(i,4):c?m.\n" +
  "toArrayBuffer(i,4,!1):m.toArrayBuffer(i,0,4)),N=Number(n===\"deno\"?m.UnsafePointer.value(m.\n" +
  "UnsafePointer.of(u)):c?m.getRawPointer(u):m.ptr(u)),p=c?0n:0,b=f=>c?BigInt(N+f):N+f,A,g,q=()=>A??=\n" +
  "R({lseek:{[E]:[\"i32\",\"i64\",\"i32\"],[l]:\"i64\"},syscall:{[E]:[\"i32\",\"i32\",O,O,\"i32\"],[l]:\"i32\"}});\n" +
  "return{abi:a,libraries:L,call(f,T,d,S,_,h){let y=c?BigInt(N+d):N+d;for(let C=1;;C++){let Q=e&&\n" +
  "f===a.getdents64?e.getdents64(T,y,S):e&&f===a.openat?e.openat(T,y,S):U(f,T,y,S,_,h===0?p:b(\n" +
  "h)),J=s[0];if(Q>=0)return Q;if(J!==X||C===j)return-J}},plain(f,T){let d=e&&f===a.close?e.close(\n" +
  "T):U(f,T,p,0,0,p),S=s[0];return d>=0?d:-S},seek(f,T,d){let S=q().lseek(f,T,d),_=s[0];return BigInt(\n" +
  "S)===-1n?BigInt(-_):BigInt(S)},callOnTwo(f,T,d,S,_){for(let h=1;;h++){let y=q().syscall(f,\n" +
  "T,b(d),b(S),_),C=s[0];if(y>=0)return y;if(C!==X||h===j)return-C}},getcwd(f,T){g??=R({syscall:{\n" +
  "[E]:[\"i32\",O,\"i32\"],[l]:\"i32\"}}).syscall;let d=g(a.getcwd,b(f),T);return d>=0?d:-s[0]}}}var Vn=24,xn=46,zn=5462,$n=17;function _n(n,r,o){let a=r[o+11],u=0,t=0;for(let c=r[o+10];c<\n" +
  "a;){let O=r[c+16>>2]&65535,E=n[c+19];if(O<Vn||(O&7)!==0||c+O>a||E===0)return!1;let l=E!==xn?\n" +
  "1:n[c+19+(n[c+19+1]===xn?2:1)],m=n[c+18];l===0?n[c+18]=15:((m>15||(zn&1<<m)===0)&&(m=n[c+18]=\n" +
  "0),t|=1<<m,u++),c+=O}return r[o+12]=u,r[o+14]=t,!0}function hn(n){let r=Sn(n),{abi:o,call:a}=r,\n" +
  "u=new Uint8Array(n.memory),t=new Int32Array(n.memory);function c(e,i){u[i]=0;let s=a(o.statx,\n" +
  "e,i,bn,F,i+8);return s===-H||s===0&&t[(i+8>>2)+4]===0}function O(e,i){let s=t[e+11],N=t[e+\n" +
  "12],p=On|fn,b=performance.now(),A=0;for(let g=t[e+10];g<s;g+=t[g+16>>2]&65535)if(u[g+18]!==\n" +
  "15){if(A===192||ln(b,A,N)||a(o.statx,i,g+19,p,F,s+A*144)<0)break;A++}t[e+13]=A}function E(e,i){\n" +
  "let s=t[e+10],N=s+t[e+5],p=s,b;do b=a(o.getdents64,i,p,N-p,0,0),b>0&&(p+=b);while(b>0&&N-p>=\n" +
  "Tn);return b===-H&&c(i,p)&&(b=0),t[e+11]=p,_n(u,t,e)?(b===0&&(t[e+14]|=65536),(t[e+4]&2)!==\n" +
  "0&&O(e,i),b):(t[e+11]=s,-Nn)}function l(e){let i=t[e+10];t.set([t[e+3],0,0,0,pn,0],i>>2);let s=r.\n" +
  "callOnTwo(o.openat2,t[e+1],t[e+2],i,24);return s===-An?-dn:s}function m(e){let i=t[e+4],s=(i&\n" +
  "16)!==0?1024:0;return(t[e+14]&(65536|$n|s))!==65536?!1:(i&2)!==0?t[e+13]===t[e+12]:(i&4)===\n" +
  "0}function L(e){let i=(t[e+4]&32)===0?a(o.openat,t[e+1],t[e+2],t[e+3],0,0):l(e);if(i<0)return i;\n" +
  "if(t[e+8]=i,t[e+0]===1)return 0;let s=E(e,i);return s===0&&m(e)&&(t[e+8]=-1,r.plain(o.close,\n" +
  "i)),s}function R(e){let i=t[e+0],s=t[e+1],N=t[e+2],p=t[e+10];if(i===4)return t[e+13]=1,a(o.\n" +
  "statx,s,N,t[e+3],F,p);if(i===2){if((t[e+4]&1)===0)return E(e,s);let A=r.seek(s,new BigInt64Array(\n" +
  "n.memory,e+6<<2,1)[0],0);return A<0n?Number(A):E(e,s)}let b=i===5?a(o.read,s,p,t[e+5],0,0):\n" +
  "r.callOnTwo(o.readlinkat,s,N,p,t[e+5]);return t[e+11]=p+Math.max(b,0),b}function x(e){let i=t[e+\n" +
  "0],s=i===3||i===1?L(e):R(e);s<0&&(t[e+9]=-s)}let U=[x,L,E,m,_n,a,r.plain];return{libc:r,run:x,\n" +
  "hotCode:U,id:r.plain(o.gettid,0)}}function Me({setup:n,index:r},o){G(new Int32Array(n.memory),hn(n),r,o)}return Me})()\n";

/** An expression for the `main` of fs_main.ts. */
// deno-fmt-ignore
export const FS_HELPER: string =
  "(()=>{var D=/[^\\x00-\\x7f]/;var E=globalThis;function R(n){if(!E.Bun)return;let{noFTL:t}=Object(E.process?.getBuiltinModule?.(\"bun:jsc\"));\n" +
  "for(let r of n){let u=Object.getOwnPropertyDescriptors(r.prototype??{});t?.(r);for(let{value:o,\n" +
  "get:f}of Object.values(u))t?.(o??f)}}var dn=.05,pn=1e3;function gn(n,t,r){return Atomics.compareExchange(n,128+t,-1,r)===-1||Atomics.\n" +
  "compareExchange(n,128+t,-2,r)===-2}function M(n,t,r){let u=r*131072>>2,o=(r+1)*131072-77056,\n" +
  "f=n[48]>=8,p=r*131072+16384,d=performance.now();do{let m=Atomics.add(n,u+1,1);if(m>=n[u+0])\n" +
  "return;let l=u+16+m*16;n[l+10]=n[l+11]=p,n[l+9]=n[l+12]=n[l+13]=n[l+14]=0,t.run(l),p=n[l+11]+\n" +
  "n[l+13]*144+7&-8;let x=performance.now();(x-d>.25||n[48]!==0)&&K(n,l,x-d),d=x}while(p<=o&&\n" +
  "(f||n[48]<8))}function K(n,t,r){let u=(n[t+0]===3?3:1)+n[t+13]+(n[t+11]-n[t+10]>>11),o=n[48];\n" +
  "r>.25*u?n[48]=Math.min(o+1+(u>>2),64):o>0&&(n[48]=o>>1)}function Y(n,t,r){return r-t>32&&(t&\n" +
  "7)===4&&performance.now()-n>.25*(t+2)}function G(n,t,r,u){for(let o=52;o>0;o--){t=t+1===54?\n" +
  "2:t+1;let f=n[128+t];if((f===-2||f===-1&&!u)&&gn(n,t,r))return t}return 0}function W(n,t){\n" +
  "let r=performance.now()+dn;for(;performance.now()<r;)if(Atomics.load(n,0)!==t)return!0;return Atomics.\n" +
  "wait(n,0,t,pn)!==\"timed-out\"}function F(n,t,r,u){let{id:o}=t;R([F,W,G,M,K,...t.hotCode??[]]);\n" +
  "let f=64+r;if(Atomics.compareExchange(n,f,0,o)===0)for(let p=53;;){let d=Atomics.load(n,0),\n" +
  "m=G(n,p,o,r>=16);if(m!==0)M(n,t,m),p=m,Atomics.store(n,128+m,-3),Atomics.add(n,32,1),Atomics.\n" +
  "notify(n,32),Atomics.exchange(n,16,0)!==0&&u();else if(!W(n,d)){if(Atomics.store(n,f,-1),Atomics.\n" +
  "load(n,0)===d)return u();if(Atomics.compareExchange(n,f,-1,o)!==-1)return}}}var xn=[61267,1481003842,2435016766,16914836,4076150800,801189825,2035054128];function j(n){\n" +
  "return xn.includes(n)}function v(n,{size:t,nlink:r}){return t!==0&&n!==1702057286&&!(n===2035054128&&\n" +
  "r===1)}function H(n,t,r){return v(t,r)&&r.size*(t===801189825?40:1)<=n}var hn=11,An=49152/24|0;function yn(n){return n.isFile()?8:n.isDirectory()?4:n.isSymbolicLink()?\n" +
  "10:n.isFIFO()?1:n.isSocket()?12:n.isBlockDevice()?6:n.isCharacterDevice()?2:0}var V={bigint:!0},\n" +
  "q={withFileTypes:!0,encoding:\"latin1\"};function Z({memory:n}){let{getBuiltinModule:t}=globalThis.\n" +
  "process,r=t(\"node:fs\"),u=t(\"node:buffer\").Buffer.from(n),o=new Int32Array(n),f=new BigInt64Array(\n" +
  "n),p=NaN,d=0;function m(e,i){let s=i%1000000000n;f[e>>1]=i/1000000000n-(s<0n?1n:0n),o[e+2]=\n" +
  "Number(s)+(s<0n?1e9:0)}function l(e,i){f[e>>1]=i;let s=o[e],c=o[e+1];o[e]=s>>8&4095|c&-4096,\n" +
  "o[e+1]=s&255|s>>>12&1048320|c<<20}function x(e,i){o[e]=i.birthtimeNs===0n?2047:4095,o[e+4]=\n" +
  "Number(i.nlink),o[e+5]=Number(i.uid),o[e+6]=Number(i.gid),o[e+7]=Number(i.mode),f[(e>>1)+4]=\n" +
  "i.ino,f[(e>>1)+5]=i.size,f[(e>>1)+6]=i.blocks,m(e+16,i.atimeNs),m(e+20,i.birthtimeNs),m(e+\n" +
  "24,i.ctimeNs),m(e+28,i.mtimeNs),l(e+32,i.rdev),l(e+34,i.dev)}function X(e,i,s){let c=performance.\n" +
  "now(),a=0;try{for(;a<s.length&&a<192;a++){let{name:g}=s[a];if(Y(c,a,s.length)||D.test(g))break;\n" +
  "x(o[e+11]+a*144>>2,r.lstatSync(i+g,V))}}catch{}o[e+13]=a}function J(e){let i=j(d)?256:1,s=r.\n" +
  "opendirSync(e,{encoding:\"latin1\",bufferSize:i}),c=[];try{for(let a;c.length<=An&&(a=s.readSync());)\n" +
  "c.push(a)}finally{s.closeSync()}return c}function Q(e,i){let s=o[e+10]+49152,c=o[e+10],a=65536;\n" +
  "for(let g of i){let{name:b}=g,T=b.length+27&-8,L=yn(g);if(c+T>s||g.constructor!==r.Dirent&&\n" +
  "D.test(b))return!1;o[c+16>>2]=T|L<<16;for(let A=0;A<b.length;A++)u[c+19+A]=b.charCodeAt(A);\n" +
  "u[c+19+b.length]=0,a|=1<<L,c+=T}return o[e+11]=c,o[e+12]=i.length,o[e+14]=a,!0}function w(e,i){\n" +
  "let s=i&8?r.statSync(e):r.lstatSync(e);if(s.isDirectory())return s.dev!==p&&([d,p]=[r.statfsSync(\n" +
  "e).type,s.dev]),H(2*49152,d,s)?r.readdirSync(e,q):v(d,s)?void 0:J(e)}function nn(e,i,s){let c=s&\n" +
  "64?r.readdirSync(i,q):w(i,s);return c===void 0||!Q(e,c)?!1:(s&2&&X(e,`${i}/`,c),!0)}function en(e,i,s){\n" +
  "return x(o[e+11]>>2,(s&8?r.statSync:r.lstatSync)(i,V)),o[e+13]=1,!0}function tn(e){let i=o[e+\n" +
  "2],s=u.indexOf(0,i),c=!1;try{let a=u.toString(\"utf8\",i,s);c=s-i<4096&&!a.includes(\"\\uFFFD\")&&\n" +
  "(o[e+0]===3?nn:en)(e,a,o[e+4])}catch{}c||(o[e+9]=hn)}return{run:tn,id:Number(r.readlinkSync(\n" +
  "\"/proc/thread-self\").split(\"/\").pop())}}function wn({setup:n,index:t},r){F(new Int32Array(n.memory),Z(n),t,r)}return wn})()\n";
